// The box on the canvas in which a node's name or a link's capacity is typed.

class EntryBox {
  constructor(view) {
    this.view = view;
    this.input = Object.assign(element("input", ""), { spellcheck: false, autocomplete: "off", autocapitalize: "off" });
    this.hint = element("div", "mfbp-hint");
    this.root = Object.assign(element("div", "mfbp-entry"), { hidden: true });
    this.root.append(this.input, this.hint);
    view.root.append(this.root);
    this.input.addEventListener("keydown", (event) => this.key(event));
    this.input.addEventListener("input", () => this.check());
    this.input.addEventListener("blur", () => this.close());
  }

  // `problem` says what is wrong with a text, `accept` takes a changed one, and `shortcut` takes
  // the canvas's own keys for as long as nothing has been typed.
  open(entry) {
    this.close();
    this.entry = entry;
    const { x, y } = this.view.pointOf(entry.item);
    const { width, height } = this.view.size;
    const top = this.view.canvas.offsetTop + (y < height - 80 ? y + 16 : y - 68);
    Object.assign(this.root.style, { left: `${Math.max(80, Math.min(x, width - 80))}px`, top: `${top}px` });
    this.root.hidden = false;
    this.root.classList.toggle("mfbp-fresh", entry.fresh);
    this.input.setAttribute("aria-label", entry.label);
    this.input.value = entry.text;
    this.input.focus({ preventScroll: true });
    this.input.select();
    this.check();
  }

  check() {
    const problem = this.entry.problem(this.input.value.trim());
    this.hint.textContent = problem || this.entry.hint;
    this.root.classList.toggle("mfbp-wrong", Boolean(problem));
    return problem;
  }

  close(keep = true) {
    const { entry } = this;
    if (!entry) return;
    const text = this.input.value.trim();
    this.entry = undefined;
    this.root.hidden = true;
    if (keep && text && text !== entry.text) entry.accept(text);
  }

  key(event) {
    // Streamlit cannot see that this is a text box, and would take "r" and "c" for its shortcuts.
    event.stopPropagation();
    if (event.isComposing || !this.entry) return;
    const { shortcut, text } = this.entry;
    const undoes = (event.ctrlKey || event.metaKey) && event.key.toLowerCase() === "z" && this.input.value === text;
    if (!undoes && event.key !== "Escape" && (event.key !== "Enter" || this.check())) return;
    event.preventDefault();
    this.close(event.key === "Enter");
    this.view.canvas.focus({ preventScroll: true });
    if (undoes) shortcut(event);
  }
}
