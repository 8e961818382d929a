// Draws a scene (see scene.py) with vis-network. Labels are drawn here and not by vis-network, so
// that they keep their size at any zoom, never overlap, and are never read as markup.

function element(tag, className, text = "") {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

function button(text, title, onclick) {
  const made = Object.assign(element("button", "", text), { title, onclick, type: "button" });
  made.setAttribute("aria-label", title);
  return made;
}

function span(points, axis) {
  const values = points.map((point) => point[axis]);
  const [low, high] = values.length ? [Math.min(...values), Math.max(...values)] : [0, 0];
  return { middle: (low + high) / 2, length: high - low };
}

function drawMark(ctx, mark, x, y, angle, color, paper, size = 1) {
  ctx.save();
  ctx.translate(x, y);
  ctx.scale(size, size);
  ctx.beginPath();
  if (mark === "ring") {
    ctx.arc(0, 0, 4.5, 0, 2 * Math.PI);
  } else if (mark === "plus") {
    ctx.arc(0, 0, 8, 0, 2 * Math.PI);
    for (const [x, y] of [[4, 0], [0, 4]]) {
      ctx.moveTo(-x, -y);
      ctx.lineTo(x, y);
    }
  } else {
    ctx.rotate(mark === "bars" ? angle : 0);
    const strokes = mark === "bars" ? [[-3, -7, -3, 7], [3, -7, 3, 7]] : [[-6, -6, 6, 6], [-6, 6, 6, -6]];
    for (const [x0, y0, x1, y1] of strokes) {
      ctx.moveTo(x0, y0);
      ctx.lineTo(x1, y1);
    }
  }
  Object.assign(ctx, { lineCap: "round", fillStyle: paper, strokeStyle: paper, lineWidth: 6 });
  ctx.stroke();
  ctx.fill();
  Object.assign(ctx, { strokeStyle: color, lineWidth: mark === "cross" ? 3.2 : 2.4 });
  ctx.stroke();
  ctx.restore();
}

class GraphView {
  constructor() {
    this.root = Object.assign(element("div", "mfbp-graph"), { view: this });
    this.note = element("div", "mfbp-note");
    this.canvas = element("div", "mfbp-canvas");
    this.legend = element("div", "mfbp-legend");
    const zoom = element("div", "mfbp-zoom");
    this.toCut = button("Cut", "Zoom to the cut", () => this.zoomToCut());
    zoom.append(
      this.toCut,
      button("+", "Zoom in", () => this.zoom(1.4)),
      button("−", "Zoom out", () => this.zoom(1 / 1.4)),
      button("Fit", "Fit to view", () => this.fit()),
    );
    this.root.append(zoom, this.note, this.canvas, this.legend);
    this.nodes = new vis.DataSet();
    this.edges = new vis.DataSet();
    this.labels = [];
    this.network = new vis.Network(this.canvas, { nodes: this.nodes, edges: this.edges }, {
      physics: false,
      autoResize: false,
      layout: { improvedLayout: false },
      nodes: { borderWidth: 1, chosen: false },
      edges: { chosen: false, arrowStrikethrough: false },
      interaction: { dragNodes: false, tooltipDelay: 150, selectConnectedEdges: false },
    });
    this.network.on("afterDrawing", (ctx) => this.annotate(ctx));
    this.network.on("zoom", () => {
      clearTimeout(this.zooming);
      this.zooming = setTimeout(() => this.load(), 150);
    });
    // The wheel scrolls the page unless Ctrl is held, as on a map.
    this.canvas.addEventListener("wheel", (event) => event.ctrlKey || event.metaKey || event.stopPropagation(), true);
    this.canvas.addEventListener("pointerleave", () => this.hideTooltip());
    this.canvas.addEventListener("transitionend", () => this.scene && this.repaint());
    new ResizeObserver(() => {
      const { clientWidth: width, clientHeight: height } = this.canvas;
      if (this.scene && width && (width !== this.size?.width || height !== this.size?.height)) this.fit();
    }).observe(this.canvas);
  }

  show(scene) {
    const sameView = this.scene?.view === scene.view && this.frame && !this.gainsHiddenNode(scene);
    this.fewMarks = scene.edges.filter((edge) => edge.rank > 4).length <= 12;
    this.scene = scene;
    this.canvas.style.height = `min(${scene.height}px, 100vw)`;
    this.canvas.setAttribute("role", "img");
    this.canvas.setAttribute("aria-label", `A network of ${scene.nodes.length} nodes and ${scene.edges.length} links`);
    this.note.textContent = scene.note;
    this.toCut.hidden = scene.nodes.length < 20 || !this.cutEnds().length;
    if (sameView) this.load();
    else this.fit();
  }

  // As when links are pasted: what was added must not land out of sight.
  gainsHiddenNode(scene) {
    const hidden = (node) => {
      const { x, y } = this.network.canvasToDOM(this.toCanvas(node));
      return x < 0 || y < 0 || x > this.size.width || y > this.size.height;
    };
    return scene.nodes.length > this.scene.nodes.length && scene.nodes.some((node) => !this.nodes.get(node.id) && hidden(node));
  }

  // Positions come in any unit. They are mapped to pixels so that sizes are right at zoom 1.
  fit() {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    if (!width) return;
    this.size = { width, height };
    this.theme = undefined; // resizing redraws the old items, so labels wait for load()
    const [x, y] = [span(this.scene.nodes, "x"), span(this.scene.nodes, "y")];
    const squeeze = this.scene.geographic ? Math.max(0.2, Math.cos((y.middle * Math.PI) / 180)) : 1;
    const wide = (width - Math.min(130, width / 6)) / (x.length * squeeze);
    const room = Math.min(wide, (height - 90) / y.length);
    const scale = Number.isFinite(room) ? room : 1;
    // A crowded network reads better stretched over the spare width than true to shape.
    const stretch = Math.min(wide / scale, Math.max(1, Math.min(3, this.scene.nodes.length / 16)));
    this.frame = { x: x.middle, y: y.middle, across: scale * squeeze * stretch, up: scale };
    this.network.setSize(`${width}px`, `${height}px`);
    this.network.moveTo({ position: { x: 0, y: 0 }, scale: 1 });
    this.load();
  }

  toCanvas({ x, y }) {
    return { x: (x - this.frame.x) * this.frame.across, y: (this.frame.y - y) * this.frame.up };
  }

  toModel({ x, y }) {
    return { x: this.frame.x + x / this.frame.across, y: this.frame.y - y / this.frame.up };
  }

  zoom(factor) {
    this.network.moveTo({ scale: this.network.getScale() * factor });
    this.load();
  }

  cutEnds() {
    const cut = this.scene.edges.filter((edge) => ["blocked", "kept", "lost"].includes(edge.style));
    return cut.flatMap((edge) => [edge.from, edge.to]);
  }

  zoomToCut() {
    const points = Object.values(this.network.getPositions(this.cutEnds()));
    const [x, y] = [span(points, "x"), span(points, "y")];
    const scale = Math.min(12, (this.size.width - 200) / x.length, (this.size.height - 140) / y.length);
    this.network.moveTo({ position: { x: x.middle, y: y.middle }, scale: Math.max(1, scale) });
    this.load();
  }

  load() {
    // vis-network would redraw twice for each of these steps.
    const { emitter } = this.network.body;
    emitter.emit("_blockRedraw");
    this.hideTooltip();
    this.edges.clear();
    this.nodes.clear();
    // Zooming in parts the nodes without enlarging them. What matters most is drawn last, on top.
    const k = (this.size.width < 420 ? 0.75 : 1) / Math.max(1, this.network.getScale());
    const byRank = (items) => items.toSorted((a, b) => a.rank - b.rank);
    this.nodes.add(byRank(this.scene.nodes).map((node) => (
      { ...node, ...this.toCanvas(node), size: node.size * k, label: undefined })));
    this.edges.add(byRank(this.scene.edges).map((edge) => ({
      ...edge,
      width: edge.width * k,
      dashes: edge.dashes && edge.dashes.map((length) => length * k),
      arrows: { to: { ...edge.arrows.to, scaleFactor: edge.arrows.to.scaleFactor * k } },
    })));
    emitter.emit("_allowRedraw");
    this.repaint();
  }

  // vis-network hides it only when the pointer moves on within the canvas.
  hideTooltip() {
    const handler = this.network.interactionHandler;
    clearTimeout(handler.popupTimer);
    handler.popup?.hide();
    handler.popupObj = undefined;
  }

  repaint() {
    const { backgroundColor, color, fontFamily } = getComputedStyle(this.canvas);
    this.theme = { paper: backgroundColor, ink: color, font: fontFamily };
    const key = this.scene.captionKey && this.scene.edges.length ? [element("span", "", `labels: ${this.scene.captionKey}`)] : [];
    this.legend.replaceChildren(...this.scene.legend.map((entry) => this.legendEntry(entry)), ...key);
    this.network.redraw();
  }

  legendEntry({ legend, color, shape, width, dashes, mark }) {
    const icon = Object.assign(element("canvas", ""), { width: shape ? 36 : 64, height: 36 });
    icon.style.height = "18px";
    const ctx = Object.assign(icon.getContext("2d"), { fillStyle: color, strokeStyle: color, lineWidth: width });
    ctx.scale(2, 2);
    ctx.translate(icon.width / 4, 9);
    ctx.save();
    if (shape === "dot") {
      ctx.arc(0, 0, 6, 0, 2 * Math.PI);
      ctx.fill();
    } else if (shape) {
      ctx.rotate(shape === "diamond" ? Math.PI / 4 : 0);
      ctx.fillRect(-5.5, -5.5, 11, 11);
    } else {
      ctx.setLineDash(dashes);
      ctx.moveTo(-16, 0);
      ctx.lineTo(16, 0);
      ctx.stroke();
    }
    ctx.restore();
    if (mark) drawMark(ctx, mark, 0, 0, 0, this.scene.colors[mark], this.theme.paper);
    const entry = element("span", "", legend);
    entry.prepend(icon);
    return entry;
  }

  // Pixels from the canvas's corner, of a node or of a point along a link.
  pointOf(id, along = 0.5) {
    const { nodes, edges } = this.network.body;
    if (id.startsWith("n:")) return this.network.canvasToDOM(nodes[id]);
    const { from, to, edgeType, options } = edges[id];
    // vis-network's own point on a straight link leaves out the arrowhead, and so sits off centre.
    const straight = { x: from.x + along * (to.x - from.x), y: from.y + along * (to.y - from.y) };
    return this.network.canvasToDOM(options.smooth.enabled || from === to ? edgeType.getPoint(along) : straight);
  }

  // Links are thin, so a click counts when it is near one.
  itemAt(point) {
    const node = this.network.getNodeAt(point);
    if (node !== undefined) return node;
    const { x, y } = this.network.DOMtoCanvas(point);
    let [nearest, distance] = [undefined, 9 / this.network.getScale()];
    for (const id of this.edges.getIds()) {
      const { edgeType, from, to } = this.network.body.edges[id];
      const away = edgeType.getDistanceToEdge(from.x, from.y, to.x, to.y, x, y);
      if (away < distance) [nearest, distance] = [id, away];
    }
    return nearest;
  }

  annotate(ctx) {
    if (!this.theme) return;
    const ratio = ctx.canvas.width / this.size.width;
    ctx.save();
    ctx.setTransform(ratio, 0, 0, ratio, 0, 0);
    const zoom = this.network.getScale();
    const taken = [{ x: this.size.width - 75, y: 18, w: 150, h: 36, weight: 3 }];
    const wanted = [];
    for (const node of this.nodes.get()) {
      const { x, y } = this.pointOf(node.id);
      const r = node.size * zoom + 1;
      taken.push({ x, y, w: 2 * r, h: 2 * r, weight: 1 });
      if (node.mark) drawMark(ctx, node.mark, x, y, 0, this.scene.colors[node.mark], this.theme.paper);
      const spots = (w, h) => {
        const inside = Math.max(w / 2, Math.min(x, this.size.width - w / 2));
        const [below, above, beside] = [y + r + h / 2 + 1, y - r - h / 2 - 1, r + w / 2 + 1];
        const [first, second] = this.linksBelow(node.id) > 0 ? [above, below] : [below, above];
        const further = node.rank > 5 ? [[inside, below + h], [inside, above - h]] : [];
        return [[inside, first], [inside, second], [x + beside, y], [x - beside, y], [x + w / 2, below], [x - w / 2, above], [x - w / 2, below], [x + w / 2, above], ...further];
      };
      wanted.push({ item: node, font: `${node.rank > 5 ? 700 : 500} 13px`, spots });
    }
    for (const edge of this.edges.get()) {
      const [middle, next] = [this.pointOf(edge.id), this.pointOf(edge.id, 0.52)];
      const angle = Math.atan2(next.y - middle.y, next.x - middle.x);
      const [a, b] = [this.pointOf(edge.from), this.pointOf(edge.to)];
      const length = Math.hypot(a.x - b.x, a.y - b.y);
      if (edge.arrows?.to.enabled && length) {
        const near = this.pointOf(edge.id, 0.9);
        const reach = (this.nodes.get(edge.to).size * zoom + 7) / Math.hypot(near.x - b.x, near.y - b.y);
        taken.push({ x: b.x + (near.x - b.x) * reach, y: b.y + (near.y - b.y) * reach, w: 7, h: 7, weight: 0 });
      }
      if (edge.mark) {
        const size = Math.min(1, Math.max(edge.rank > 4 && this.fewMarks ? 0.9 : 0.5, length / 55));
        drawMark(ctx, edge.mark, middle.x, middle.y, angle, this.scene.colors[edge.mark], this.theme.paper, size);
        taken.push({ ...middle, w: 14, h: 14, weight: 2 });
      }
      const spots = (w, h) => {
        const along = [0.5, 0.38, 0.62, 0.27, 0.73].map((t) => this.pointOf(edge.id, t)).map(({ x, y }) => [x, y]);
        const steep = Math.abs(Math.sin(angle)) > 0.6;
        const [dx, dy] = steep ? [w / 2 + 9, 0] : [0, h / 2 + 8];
        return edge.mark ? [[middle.x + dx, middle.y - dy], [middle.x - dx, middle.y + dy], ...along] : along;
      };
      // On a short link a label would hide more than it tells, until the user zooms in.
      if (edge.rank > 3 || edge.from === edge.to || length > 58) {
        wanted.push({ item: edge, font: edge.rank > 3 ? "700 12.5px" : "400 11.5px", spots, faint: edge.style === "idle" });
      }
    }
    this.writeLabels(ctx, wanted.sort((a, b) => b.item.rank - a.item.rank), taken);
    this.overlay?.(ctx);
    ctx.restore();
  }

  // How many more of a node's links leave it downward than upward.
  linksBelow(id) {
    const node = this.network.body.nodes[id];
    const others = node.edges.map((edge) => (edge.from === node ? edge.to : edge.from));
    return others.reduce((sum, { x, y }) => sum + (Math.abs(y - node.y) > Math.abs(x - node.x) ? Math.sign(y - node.y) : 0), 0);
  }

  writeLabels(ctx, wanted, taken) {
    const { width, height } = this.size;
    Object.assign(ctx, { textAlign: "center", textBaseline: "middle", lineJoin: "round", lineWidth: 5 });
    Object.assign(ctx, { strokeStyle: this.theme.paper, fillStyle: this.theme.ink });
    this.labels = [];
    for (const { item, font, spots, faint } of wanted) {
      if (!item.caption) continue;
      const text = item.caption.length > 34 ? `${item.caption.slice(0, 33)}…` : item.caption;
      ctx.font = `${font} ${this.theme.font}`;
      const [w, h] = [ctx.measureText(text).width + 5, 15];
      const clearOf = (least) => ([x, y]) =>
        x >= w / 2 && x <= width - w / 2 && y >= h / 2 && y <= height - h / 2 &&
        !taken.some((box) => 2 * Math.abs(box.x - x) < box.w + w && 2 * Math.abs(box.y - y) < box.h + h && box.weight >= least);
      // If it must, a name covers an arrowhead (weight 0), and an important one a node (1) or a mark (2).
      const [places, lightest] = [spots(w, h), item.rank > 5 ? [0, 1, 2, 3] : item.rank > 2 ? [0, 1] : [0]];
      const spot = lightest.reduce((found, least) => found ?? places.find(clearOf(least)), undefined);
      if (!spot) continue;
      const box = { x: spot[0], y: spot[1], w, h, text, weight: 3 };
      taken.push(box);
      this.labels.push(box);
      ctx.strokeText(text, box.x, box.y);
      ctx.globalAlpha = faint ? 0.62 : 1;
      ctx.fillText(text, box.x, box.y);
      ctx.globalAlpha = 1;
    }
  }
}
