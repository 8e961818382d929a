// The list of My studies. It follows the storage, so it also shows what other tabs save.

class StudyList {
  root = element("div", "mfbp-studies");

  constructor() {
    keeper.store.changes.addEventListener("change", () => this.root.isConnected && !this.asking && this.refresh());
  }

  async refresh() {
    this.asking = false;
    const records = await keeper.store.list().catch(() => []);
    const note = records.length
      ? "Kept in this browser only. Download a study to take it elsewhere."
      : "Whatever you draw, upload or change is kept here, in this browser.";
    const list = element("ul", "");
    list.append(...keeper.unkept.map((slot) => this.unkeptRow(slot)), ...records.map((record) => this.row(record)));
    // Rows that are rebuilt for nothing would lose a click or the keyboard's focus.
    if (!list.isEqualNode(this.root.firstChild)) this.root.replaceChildren(list, element("p", "", note));
  }

  frame(title, details) {
    const [row, heading, actions] = [element("li", ""), element("div", "mfbp-heading"), element("div", "mfbp-actions")];
    heading.append(element("strong", "", title), element("span", "", details.filter(Boolean).join(" · ")));
    row.append(heading, actions);
    return { row, heading, actions };
  }

  unkeptRow(slot) {
    const title = slot.content.name || "Untitled";
    const { row, actions } = this.frame(`Not kept: ${title}`, [slot.content.size, "lost when this tab closes"]);
    actions.append(button("Download", `Download ${title}, which is not kept`, () => keeper.downloadContent(slot.content)));
    return row;
  }

  row({ id, name, size, time, note }) {
    const title = name || "Untitled";
    const when = new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
    const { row, heading, actions } = this.frame(title, [size, when, note]);
    const action = (text, onclick) => button(text, `${text} ${title}`, onclick);
    const isOpen = id === keeper.openId;
    actions.append(
      Object.assign(action(isOpen ? "Open now" : "Open", () => keeper.open(id)), { disabled: isOpen }),
      action("Rename", () => this.askName(heading, id, name)),
      action("Duplicate", () => keeper.duplicate(id)),
      action("Download", () => keeper.download(id)),
      action("Delete", () => this.askToDelete(actions, id)),
    );
    row.dataset.id = id;
    return row;
  }

  askName(heading, id, name) {
    this.asking = true;
    const box = Object.assign(element("input", ""), { value: name });
    box.setAttribute("aria-label", "New name");
    box.onkeydown = (event) => {
      event.stopPropagation(); // or Streamlit takes letters for its shortcuts
      if (event.key === "Escape") box.value = name;
      if (event.key === "Escape" || event.key === "Enter") box.blur();
    };
    box.onblur = () => {
      if (box.value.trim() !== name) keeper.rename(id, box.value.trim());
      this.refresh();
    };
    heading.replaceChildren(box);
    box.select();
    box.focus();
  }

  askToDelete(actions, id) {
    this.asking = true;
    const confirm = button("Delete for good", "Delete for good", () => {
      this.asking = false;
      keeper.remove(id);
    });
    confirm.className = "mfbp-danger";
    actions.replaceChildren(confirm, button("Keep it", "Keep it", () => this.refresh()));
    actions.lastChild.focus();
  }
}

const studyList = new StudyList();

function mountStudies({ parentElement }) {
  if (studyList.root.parentNode === parentElement) return;
  parentElement.append(studyList.root);
  studyList.refresh();
}
