// Drawing with the mouse. An edit shows at once and goes to Python, whose answer is the truth.

class Outbox {
  waiting = [];
  number = 0;

  connect(post, acknowledged) {
    this.post = post;
    this.number = Math.max(this.number, acknowledged);
    this.waiting = this.waiting.filter((action) => action.number > acknowledged);
  }

  send(action) {
    this.waiting.push({ ...action, number: ++this.number });
    this.flush();
  }

  flush() {
    clearTimeout(this.retry);
    if (!this.waiting.length) return;
    this.post([...this.waiting]);
    this.retry = setTimeout(() => this.flush(), 2000);
  }
}

class Editor {
  constructor(view, outbox) {
    Object.assign(this, { view, outbox });
    this.tools = {
      draw: button("Draw", "Draw: click for a node, drag between nodes for a link", () => this.use("draw")),
      move: button("Move", "Move: drag nodes to new places", () => this.use("move")),
    };
    const bar = element("div", "mfbp-tools");
    bar.append(...Object.values(this.tools));
    view.root.append(bar);
    this.use("draw");

    view.canvas.tabIndex = 0;
    view.canvas.addEventListener("pointerdown", (event) => this.press(event), true);
    view.canvas.addEventListener("keydown", (event) => this.key(event));
    window.addEventListener("pointermove", (event) => this.drag(event));
    window.addEventListener("pointerup", (event) => this.release(event));
    view.overlay = (ctx) => this.paint(ctx);
  }

  use(tool) {
    this.tool = tool;
    for (const [name, control] of Object.entries(this.tools)) control.setAttribute("aria-pressed", name === tool);
    this.view.canvas.style.cursor = tool === "draw" ? "crosshair" : "move";
  }

  pointer(event) {
    const box = this.view.canvas.getBoundingClientRect();
    return { x: event.clientX - box.left, y: event.clientY - box.top };
  }

  nodeNear(point) {
    const away = (id) => Math.hypot(this.view.pointOf(id).x - point.x, this.view.pointOf(id).y - point.y);
    const nearest = this.view.nodes.getIds().sort((a, b) => away(a) - away(b))[0];
    return this.view.network.getNodeAt(point) ?? (nearest && away(nearest) < 13 ? nearest : undefined);
  }

  press(event) {
    if (event.button !== 0) return;
    const start = this.pointer(event);
    const node = this.nodeNear(start);
    this.gesture = { start, at: start, node, moving: this.tool === "move" || event.shiftKey };
    this.view.canvas.focus({ preventScroll: true });
    // From empty space, vis-network pans.
    if (node) event.stopPropagation();
  }

  drag(event) {
    const gesture = this.gesture;
    if (!gesture) return;
    gesture.at = this.pointer(event);
    gesture.dragged ||= Math.hypot(gesture.at.x - gesture.start.x, gesture.at.y - gesture.start.y) > 5;
    if (!gesture.node || !gesture.dragged) return;
    if (gesture.moving) this.view.nodes.update({ id: gesture.node, ...this.view.network.DOMtoCanvas(gesture.at) });
    this.view.network.redraw();
  }

  release(event) {
    if (!this.gesture) return;
    this.drag(event);
    const { node, at, dragged, moving } = this.gesture;
    this.gesture = undefined;
    const place = this.view.network.DOMtoCanvas(at);
    const end = this.nodeNear(at);
    if (!dragged) {
      const item = node ?? this.view.itemAt(at);
      if (item || moving) this.select(item);
      else this.addNode(place);
    } else if (node && moving) {
      this.outbox.send({ action: "move", item: node, ...this.view.toModel(place) });
    } else if (node && end && end !== node) {
      this.view.edges.add({ id: `new:${this.outbox.number}`, from: node, to: end, rank: 0, smooth: false, color: "#8c96a5" });
      this.outbox.send({ action: "link", from: node, to: end });
    }
    this.view.network.redraw();
  }

  addNode(place) {
    const nameOf = (n) => String.fromCharCode(65 + (n % 26)) + (n < 26 ? "" : Math.floor(n / 26) + 1);
    let number = 0;
    while (this.view.nodes.get(`n:${nameOf(number)}`)) number++;
    const item = `n:${nameOf(number)}`;
    this.view.nodes.add({ id: item, caption: nameOf(number), shape: "dot", size: 9, rank: 3, color: "#8c96a5", ...place });
    this.selected = item;
    this.outbox.send({ action: "node", item, ...this.view.toModel(place) });
  }

  select(item) {
    if (item?.startsWith("new:")) return;
    this.selected = item;
    this.outbox.send({ action: "select", item: item ?? "" });
  }

  key(event) {
    const letter = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
    if (event.key === "Escape") return this.select(undefined);
    let action;
    if (letter === "y" || (letter === "z" && event.shiftKey)) action = "redo";
    else if (letter === "z") action = "undo";
    else if (event.key === "Delete" || event.key === "Backspace") action = "delete";
    else return;
    event.preventDefault();
    this.outbox.send({ action });
  }

  paint(ctx) {
    const { view, gesture, selected } = this;
    ctx.beginPath();
    if (selected && view.nodes.get(selected)) {
      const { x, y } = view.pointOf(selected);
      ctx.arc(x, y, view.nodes.get(selected).size * view.network.getScale() + 3, 0, 2 * Math.PI);
    } else if (selected && view.edges.get(selected)) {
      for (let step = 0; step <= 20; step++) ctx.lineTo(...Object.values(view.pointOf(selected, step / 20)));
    }
    Object.assign(ctx, { strokeStyle: "rgba(47, 143, 208, 0.4)", lineWidth: 10, lineCap: "round" });
    ctx.stroke();
    if (gesture?.node && gesture.dragged && !gesture.moving) {
      const from = view.pointOf(gesture.node);
      ctx.beginPath();
      ctx.moveTo(from.x, from.y);
      ctx.lineTo(gesture.at.x, gesture.at.y);
      Object.assign(ctx, { strokeStyle: view.theme.ink, lineWidth: 1.5 });
      ctx.stroke();
    }
    if (!view.nodes.length) {
      Object.assign(ctx, { font: `15px ${view.theme.font}`, globalAlpha: 0.6 });
      ctx.fillText("Click anywhere to add a node", view.size.width / 2, view.size.height / 2);
    }
  }
}
