// Draws a scene (see scene.py) with vis-network.

// In pixels: a link of the answer that shows less of itself is lost among its neighbours.
const PLAIN_LENGTH = 13;
// With less than this, its mark and its label crowd the names of its ends.
const ROOMY_LENGTH = 45;
// Parallel links that are longer than this fan out no wider, or they would leave the picture.
const FANNED_LENGTH = 240;
const MAX_ZOOM = 14;
const PHONE_WIDTH = 420;

class GraphView {
  magnified = 1;
  labels = [];
  marks = [];

  constructor() {
    this.root = Object.assign(element("div", "mfbp-graph"), { view: this });
    this.note = element("div", "mfbp-note");
    this.canvas = element("div", "mfbp-canvas");
    this.legend = element("div", "mfbp-legend");
    this.root.append(this.makeTools(), this.canvas, this.legend, this.note);
    this.nodes = new vis.DataSet();
    this.edges = new vis.DataSet();
    this.network = new vis.Network(this.canvas, { nodes: this.nodes, edges: this.edges }, {
      physics: false,
      autoResize: false,
      layout: { improvedLayout: false },
      nodes: { borderWidth: 1, chosen: false },
      edges: { chosen: false, arrowStrikethrough: false },
      interaction: { dragNodes: false, tooltipDelay: 150, selectConnectedEdges: false },
    });
    this.map = new MapLayer();
    this.canvas.prepend(this.map.canvas);
    this.network.on("beforeDrawing", () => this.prepareDrawing());
    this.network.on("afterDrawing", (ctx) => this.finishDrawing(ctx));
    this.network.on("dragEnd", () => (this.steered = true));
    this.network.on("zoom", () => {
      this.steered = true;
      clearTimeout(this.zooming);
      this.zooming = setTimeout(() => this.load(), 150);
    });
    // The wheel scrolls the page unless Ctrl is held, as on a map.
    this.canvas.addEventListener("wheel", (event) => event.ctrlKey || event.metaKey || event.stopPropagation(), true);
    this.canvas.addEventListener("pointerleave", () => this.hideTooltip());
    this.canvas.addEventListener("transitionend", () => this.scene && this.repaint());
    new ResizeObserver(() => {
      const { clientWidth: width, clientHeight: height } = this.canvas;
      if (this.scene && width && (width !== this.size?.width || height !== this.size?.height)) this.firstView();
    }).observe(this.canvas);
  }

  makeTools() {
    // Once the user has chosen a view, a new answer leaves it as it is.
    const steering = (text, title, move) => button(text, title, () => {
      move();
      this.steered = true;
      this.load();
    });
    this.toCut = steering("Answer", "Zoom to the answer", () => this.network.moveTo(this.viewOf(this.answer())));
    this.toSchematic = button("Schematic", "Schematic layout: all links about equally long", () => {
      this.schematic = !this.schematic;
      this.firstView();
    });
    this.tools = element("div", "mfbp-zoom");
    this.tools.append(
      this.toSchematic,
      this.toCut,
      steering("+", "Zoom in", () => this.network.moveTo({ scale: this.network.getScale() * 1.4 })),
      steering("−", "Zoom out", () => this.network.moveTo({ scale: this.network.getScale() / 1.4 })),
      steering("Fit", "Fit to view", () => this.frameAll()),
      saveMenu("graph", () => this.picture()),
      fullScreenButton(this.root, (full) => {
        this.magnified = full ? fullScreenMagnification() : 1;
        this.root.style.setProperty("--magnified", this.magnified);
      }),
    );
    return this.tools;
  }

  show(scene) {
    const sameView = this.scene?.view === scene.view && this.frame && !this.gainsHiddenNode(scene);
    this.scene = scene;
    this.canvas.style.height = `min(${scene.height}px, 100vw)`;
    this.canvas.setAttribute("role", "img");
    this.canvas.setAttribute("aria-label", `A network of ${scene.nodes.length} nodes and ${scene.edges.length} links`);
    this.note.textContent = scene.note;
    this.toCut.hidden = scene.nodes.length < 20 || !this.answer().length;
    this.toSchematic.hidden = scene.mode === "edit" || Boolean(scene.note) || (!scene.geographic && scene.nodes.length < 20);
    this.schematic &&= !this.toSchematic.hidden;
    if (!sameView || (this.schematic && scene.nodes.some(({ id }) => !this.frame.places.has(id)))) return this.firstView();
    this.network.body.emitter.emit("_blockRedraw"); // load() draws once for the move too
    // A picture that is being clicked on must not move under the pointer.
    if (!this.steered && scene.mode !== "pick") this.followAnswer();
    this.load();
  }

  // As when links are pasted: what was added must not land out of sight.
  gainsHiddenNode(scene) {
    return scene.nodes.length > this.scene.nodes.length && scene.nodes.some((node) => !this.nodes.get(node.id) && !this.inView(node));
  }

  inView(node, margin = 0) {
    const { x, y } = this.network.canvasToDOM(this.toCanvas(node));
    return x >= margin && y >= margin && x <= this.size.width - margin && y <= this.size.height - margin;
  }

  firstView() {
    if (!this.canvas.clientWidth) return;
    this.steered = false;
    this.frameAll();
    this.followAnswer();
    this.load();
  }

  fit() {
    if (!this.canvas.clientWidth) return;
    this.frameAll();
    this.load();
  }

  // Positions come in any unit. They are mapped to pixels so that sizes are right at zoom 1.
  frameAll() {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const { nodes, geographic } = this.scene;
    this.size = { width, height };
    this.theme = undefined; // resizing redraws the old items, so labels wait for load()
    this.toSchematic.ariaPressed = Boolean(this.schematic);
    const onMap = geographic && !this.schematic;
    this.frame = { onMap, west: onMap && westernEdge(nodes), places: this.schematic && schematicPlaces(this.scene) };
    const points = nodes.map((node) => this.projected(node));
    const [x, y] = [span(points, "x"), span(points, "y")];
    const wide = (width - Math.min(130 * this.magnified, width / 6)) / x.length;
    const tall = (height - 80 * this.magnified) / y.length;
    const room = Math.min(wide, tall);
    const scale = Number.isFinite(room) ? room : onMap ? 30 : 1;
    // A crowded diagram reads better stretched over the spare width. A map keeps its shape.
    const stretch = onMap ? 1 : Math.min(wide / scale, Math.max(1, Math.min(3, nodes.length / 16)));
    // On a phone it is the height that is spare.
    const up = onMap || width >= PHONE_WIDTH ? scale : Math.min(tall, 1.8 * scale);
    const belowTools = 9 / up;
    Object.assign(this.frame, { x: x.middle, y: y.middle + belowTools, across: scale * stretch, up });
    this.network.setSize(`${width}px`, `${height}px`);
    this.network.moveTo({ position: { x: 0, y: 0 }, scale: 1 });
  }

  projected({ id, x, y }) {
    const { onMap, west, places } = this.frame;
    return onMap ? { x: eastOf(west, x), y: mercator(y) } : (places && places.get(id)) || { x, y };
  }

  toCanvas(node) {
    const { x, y } = this.projected(node);
    return { x: (x - this.frame.x) * this.frame.across, y: (this.frame.y - y) * this.frame.up };
  }

  toModel(point) {
    const [x, y] = [this.frame.x + point.x / this.frame.across, this.frame.y - point.y / this.frame.up];
    return this.frame.onMap ? { x: eastOf(-180, x), y: latitudeOf(y) } : { x, y };
  }

  // The links and nodes that the answer is about, each as the nodes at its ends.
  answer() {
    const nodes = new Map(this.scene.nodes.map((node) => [node.id, node]));
    const links = this.scene.edges.filter((edge) => edge.rank >= ANSWER_LINK || edge.style === "lost");
    const alone = this.scene.nodes.filter((node) => node.rank === ANSWER_NODE);
    return [...links.map(({ from, to }) => [nodes.get(from), nodes.get(to)]), ...alone.map((node) => [node])];
  }

  // The closest view that holds all of these.
  viewOf(items) {
    const points = items.flat().map((node) => this.toCanvas(node));
    const [x, y] = [span(points, "x"), span(points, "y")];
    const { width, height } = this.size;
    const scale = Math.min(MAX_ZOOM, (width - Math.min(240 * this.magnified, width / 3)) / x.length, (height - 130 * this.magnified) / y.length);
    return scale > 1.3 ? { position: { x: x.middle, y: y.middle }, scale } : { position: { x: 0, y: 0 }, scale: 1 };
  }

  // The nodes without the few that lie far from the rest, as islands do.
  mainland() {
    const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor(share * values.length)];
    const points = this.scene.nodes.map((node) => this.toCanvas(node));
    const [x, y] = ["x", "y"].map((axis) => quantile(points.map((point) => point[axis]), 0.5));
    const away = points.map((point) => distance(point, { x, y }));
    const far = 2.5 * quantile(away, 0.8);
    return this.scene.nodes.filter((_, index) => away[index] <= far);
  }

  // The widest view in which the answer is plain: everything, or with the terminals, or alone.
  followAnswer() {
    if (this.scene.mode === "edit") return;
    const items = this.answer();
    const zooms = (length) => items.filter((ends) => ends.length > 1)
      .map(([a, b]) => ((length + a.size + b.size) * this.magnified) / distance(this.toCanvas(a), this.toCanvas(b)));
    const zoomFor = (length) => Math.max(0, ...zooms(length).filter(Number.isFinite));
    const needed = this.toCut.hidden ? 0 : zoomFor(PLAIN_LENGTH);
    const terminals = this.scene.nodes.filter((node) => node.rank > ANSWER_NODE);
    const cramped = this.frame.onMap && this.scene.mode !== "pick" && zoomFor(ROOMY_LENGTH) > 1;
    const widest = cramped ? [this.mainland(), ...items, terminals] : this.scene.nodes;
    const views = [widest, [...items, terminals], items].map((shown) => this.viewOf(shown));
    const { position, scale } = views.find((view) => view.scale >= needed) ?? views.at(-1);
    // A close view that still does is kept, so that the picture does not jump with every answer.
    const stillDoes = scale > 1 && this.network.getScale() >= Math.max(1.01, Math.min(needed, scale)) && items.flat().every((node) => this.inView(node, 30));
    if (!stillDoes && (scale > 1 || this.network.getScale() !== 1)) this.network.moveTo({ position, scale });
  }

  load() {
    // vis-network would redraw twice for each of these steps.
    const { emitter } = this.network.body;
    emitter.emit("_blockRedraw");
    this.hideTooltip();
    // Zooming in parts the nodes without enlarging them.
    const k = (this.magnified * (this.size.width < PHONE_WIDTH ? 0.75 : 1)) / Math.max(1, this.network.getScale());
    const nodes = this.scene.nodes.map((node) => ({ ...node, ...this.toCanvas(node), size: node.size * k, borderWidth: k, label: undefined }));
    const places = new Map(nodes.map((node) => [node.id, node]));
    const flattened = ({ from, to }) => Math.min(1, (FANNED_LENGTH * k) / distance(places.get(from), places.get(to)));
    const edges = this.scene.edges.map((edge) => ({
      ...edge,
      ...(edge.smooth?.enabled && { smooth: { ...edge.smooth, roundness: edge.smooth.roundness * flattened(edge) } }),
      width: edge.width * k,
      dashes: edge.dashes && edge.dashes.map((length) => length * k),
      arrows: { to: { ...edge.arrows.to, scaleFactor: edge.arrows.to.scaleFactor * k } },
    }));
    // Making an item is slow, and a new answer changes few of them.
    for (const [shown, wanted] of [[this.nodes, nodes], [this.edges, edges]]) {
      const ids = new Set(wanted.map((item) => item.id));
      shown.remove(shown.getIds().filter((id) => !ids.has(id)));
      const changed = wanted.filter((item) => JSON.stringify(item) !== JSON.stringify(shown.get(item.id)));
      if (shown === this.edges) shown.remove(changed.map((item) => item.id));
      shown.update(changed);
    }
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
    if (!this.frame) return;
    const { backgroundColor, color, fontFamily } = getComputedStyle(this.canvas);
    this.theme = { paper: backgroundColor, ink: color, font: fontFamily };
    this.legend.replaceChildren(...this.legendEntries().map((entry) => legendElement(entry, this.scene.colors, backgroundColor)));
    this.network.redraw();
  }

  legendEntries() {
    const { legend, captionKey, edges } = this.scene;
    return captionKey && edges.some((edge) => edge.caption) ? [...legend, { legend: `labels: ${captionKey}` }] : legend;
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

  // Where the map lies, as drawMap takes it; nothing if there is none to show.
  mapPlace() {
    const { onMap, x, y, up } = this.frame;
    const [pixels, origin] = [up * this.network.getScale(), this.network.canvasToDOM({ x: -x * up, y: y * up })];
    return onMap && pixels <= MAX_PIXELS_A_DEGREE ? { left: origin.x, top: origin.y, pixels, ...this.size } : undefined;
  }

  prepareDrawing() {
    if (!this.theme) return;
    this.map.show(this.mapPlace());
    // What matters most is drawn last, on top.
    const { nodeIndices, edgeIndices } = this.network.body;
    for (const [ids, items] of [[nodeIndices, this.nodes], [edgeIndices, this.edges]]) {
      const ranks = new Map(items.map((item) => [item.id, item.rank]));
      ids.sort((a, b) => ranks.get(a) - ranks.get(b));
    }
  }

  finishDrawing(ctx) {
    if (!this.theme) return;
    const ratio = ctx.canvas.width / this.size.width;
    const tools = { x: this.size.width - this.tools.offsetWidth / 2 - 6, y: 18, w: this.tools.offsetWidth + 4, h: 36 };
    ctx.save();
    ctx.setTransform(ratio, 0, 0, ratio, 0, 0);
    ({ labels: this.labels, marks: this.marks } = this.annotate(ctx, this.theme.font, [tools]));
    Object.assign(ctx, { textAlign: "center", textBaseline: "middle", fillStyle: this.theme.ink });
    this.overlay?.(ctx);
    ctx.restore();
  }

  annotate(ctx, font, reserved) {
    const overview = overviewBox(this);
    const annotations = new Annotations(this, ctx, font, overview ? [...reserved, overview] : reserved);
    annotations.paint(this.theme, this.scene.colors);
    if (overview) drawOverview(ctx, this, overview);
    return annotations;
  }

  // What is in view, with its legend, as SVG.
  picture() {
    const { size: { width, height }, magnified, network, theme } = this;
    const map = this.mapPlace();
    const remarks = [this.scene.note, map && OUTLINES.credit].filter(Boolean).map((legend) => ({ legend }));
    const legend = legendLayout([...this.legendEntries(), ...remarks], width / magnified);
    const ctx = new SvgContext(width, Math.ceil(height + legend.height * magnified));
    const paperFrom = (top) => {
      ctx.beginPath();
      ctx.rect(0, top, width, height + legend.height * magnified + 1);
      Object.assign(ctx, { fillStyle: theme.paper }).fill();
    };
    paperFrom(0);
    if (map) drawMap(ctx, map);
    const { view, nodes, nodeIndices, edges, edgeIndices } = network.body;
    ctx.save();
    ctx.translate(view.translation.x, view.translation.y);
    ctx.scale(view.scale, view.scale);
    for (const id of edgeIndices) edges[id].draw(ctx);
    for (const id of nodeIndices) nodes[id].draw(ctx);
    for (const id of edgeIndices) edges[id].drawArrows(ctx);
    ctx.restore();
    this.annotate(ctx, SAVED_FONT, []);
    paperFrom(height);
    ctx.translate(0, height);
    ctx.scale(magnified, magnified);
    drawLegend(ctx, legend, this.scene.colors, theme);
    return ctx.text();
  }
}
