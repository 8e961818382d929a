// Drawing on the canvas. An edit shows at once and names its element, so it never waits for the
// server, whose answer is the truth.

class Editor {
  unconfirmed = [];
  lastLinkId = 0;

  constructor(view, send) {
    Object.assign(this, { view, send, box: new EntryBox(view) });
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
    // The click's own move of the focus would close a box that has just opened.
    view.canvas.addEventListener("mousedown", (event) => event.preventDefault());
    view.canvas.addEventListener("dblclick", () => this.selected && this.type(this.selected));
    view.canvas.addEventListener("keydown", (event) => this.key(event));
    window.addEventListener("pointermove", (event) => this.drag(event));
    window.addEventListener("pointerup", (event) => this.release(event));
    view.overlay = (ctx) => this.paint(ctx);
  }

  show(scene) {
    if (scene.origin !== this.confirmed?.origin) {
      this.box.close(false);
      this.lastLinkId = 0;
    }
    this.confirmed = scene;
    this.unconfirmed = this.unconfirmed.filter(
      ({ visit, origin, number }) => visit === mailbox.visit && origin === scene.origin && number > scene.acknowledged,
    );
    this.view.show(sketched(scene, this.unconfirmed));
  }

  act(action) {
    const sent = this.send(action);
    this.unconfirmed.push(sent);
    if (action.action !== "select") keeper.note(sent);
    this.view.show(sketched(this.confirmed, this.unconfirmed));
    return sent.number;
  }

  get selected() {
    return this.view.scene?.selected;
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
    this.box.close();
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
      if (item || moving || this.selected) this.select(item);
      else this.addNode(place);
    } else if (node && moving) {
      this.act({ action: "move", item: node, ...this.view.toModel(place) });
    } else if (node && end && end !== node) {
      this.addLink(node, end);
    }
    this.view.network.redraw();
  }

  addNode(place) {
    const item = `n:${freeNodeName(this.view.scene)}`;
    this.type(item, this.act({ action: "node", item, ...this.view.toModel(place) }));
  }

  addLink(from, to) {
    this.lastLinkId = Math.max(this.lastLinkId, this.confirmed.lastLinkId) + 1;
    const item = `l:${this.lastLinkId}`;
    this.select(undefined);
    this.type(item, this.act({ action: "link", item, from, to }));
  }

  // Open the box on a node or a link. For a fresh one, `addedBy` is the action that added it.
  type(item, addedBy) {
    const fresh = Boolean(addedBy);
    const common = { item, fresh, shortcut: (event) => this.key(event) };
    if (item.startsWith("l:")) {
      const accept = (text) => this.act({ action: "capacity", item, text, addedBy });
      const hint = "capacity, or capacity/cost";
      this.box.open({ ...common, label: "Link capacity", hint, text: this.view.scene.typed[item], problem: () => "", accept });
      return;
    }
    // A name that differs only in letter case merges the two nodes, which a fresh one cannot want.
    const name = item.slice(2);
    const merges = (text) => !fresh && text.toLowerCase() === name.toLowerCase();
    const isTaken = (text) => text !== name && !merges(text) && this.view.nodes.get(`n:${text}`);
    const accept = (text) => this.act({ action: isTaken(text) ? "name taken" : "rename", item, text, addedBy });
    const problem = (text) => (isTaken(text) ? "another node has this name" : "");
    this.box.open({ ...common, label: "Node name", hint: "type a name", text: name, problem, accept });
  }

  select(item = "") {
    if (item !== this.selected) this.act({ action: "select", item });
  }

  key(event) {
    const letter = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
    const item = this.selected;
    if (event.key === "Escape") this.select(undefined);
    else if (letter === "y" || (letter === "z" && event.shiftKey)) this.act({ action: "redo" });
    else if (letter === "z") this.act({ action: "undo" });
    else if (!item || letter) return;
    else if (event.key === "Delete" || event.key === "Backspace") this.act({ action: "delete", item });
    else if (event.key === "Enter" || event.key === "F2") this.type(item);
    else if (event.key.length === 1) {
      // As in a spreadsheet, typing overwrites what is selected; this key goes into the box.
      event.stopPropagation();
      return this.type(item);
    } else return;
    event.preventDefault();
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
