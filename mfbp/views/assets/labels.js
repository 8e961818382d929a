// Marks and labels. They are drawn here and not by vis-network, so that they keep their size at any
// zoom, keep clear of each other, and are never read as markup.

// What a box on the picture holds. When room is short, a label may cover the lighter ones.
const WEIGHT = { arrowhead: 0, node: 1, mark: 2, label: 3 };
// From these ranks, an item is part of the answer and its label is never left out.
const ANSWER_LINK = 4;
const ANSWER_NODE = 7;
const ALONG_LINK = [0.5, 0.38, 0.62, 0.27, 0.73];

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

function* spiralAround({ x, y }, w, h) {
  for (let gap = 12; gap < 400; gap += 9) {
    const count = Math.min(24, Math.round(gap / 1.5));
    for (let step = 0; step < count; step++) {
      const angle = (2 * Math.PI * step) / count - 1;
      yield { x: x + (gap + w / 2) * Math.cos(angle), y: y + (gap + h / 2) * Math.sin(angle) };
    }
  }
}

function distanceToSegment(point, a, b) {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const share = Math.max(0, Math.min(1, ((point.x - a.x) * dx + (point.y - a.y) * dy) / (dx * dx + dy * dy || 1)));
  return Math.hypot(point.x - a.x - share * dx, point.y - a.y - share * dy);
}

// Finds room for every mark and label of one view. Its unit is `view.magnified` pixels.
class Annotations {
  marks = [];
  labels = [];
  leaders = [];

  // `reserved` are boxes in pixels, each given by its middle, that must stay clear.
  constructor(view, ctx, font, reserved) {
    const unit = view.magnified;
    Object.assign(this, { view, ctx, font, width: view.size.width / unit, height: view.size.height / unit });
    this.taken = reserved.map(({ x, y, w, h }) => ({ x: x / unit, y: y / unit, w: w / unit, h: h / unit, weight: WEIGHT.label }));
    const zoom = view.network.getScale() / unit;
    this.nodes = new Map(view.nodes.map((item) => [item.id, { item, ...this.pointOf(item.id), r: item.size * zoom + 1 }]));
    this.links = view.edges.get().sort((a, b) => b.rank - a.rank).flatMap((item) => {
      const [a, b] = [this.nodes.get(item.from), this.nodes.get(item.to)];
      return a && b ? [{ item, a, b, length: distance(a, b) }] : [];
    });
    this.answerLinks = this.links.filter((link) => link.item.rank >= ANSWER_LINK);
    const wanted = [...this.nodes.values()].filter((node) => this.shows(node)).map((node) => this.addNode(node));
    for (const link of this.links) this.addArrowhead(link);
    wanted.push(...this.links.flatMap((link) => this.addLink(link)));
    const urgency = ({ item, always }) => item.rank + (always ? 10 : 0);
    for (const wish of wanted.sort((a, b) => urgency(b) - urgency(a))) this.addLabel(wish);
  }

  pointOf(id, along) {
    const { x, y } = this.view.pointOf(id, along);
    return { x: x / this.view.magnified, y: y / this.view.magnified };
  }

  shows({ x, y }, w = 0, h = 0) {
    return x >= w / 2 && x <= this.width - w / 2 && y >= h / 2 && y <= this.height - h / 2;
  }

  // The first of the spots where a box fits without covering anything of this weight or more.
  firstClear(spots, w, h, weight) {
    const covers = ({ x, y }, box) => box.weight >= weight && 2 * Math.abs(box.x - x) < box.w + w && 2 * Math.abs(box.y - y) < box.h + h;
    for (const spot of spots) if (this.shows(spot, w, h) && !this.taken.some((box) => covers(spot, box))) return spot;
    return undefined;
  }

  addNode(node) {
    const { item, x, y, r } = node;
    const room = item.mark === "cross" ? Math.max(r, 8) : r;
    this.taken.push({ x, y, w: 2 * room, h: 2 * room, weight: item.mark ? WEIGHT.mark : WEIGHT.node });
    if (item.mark) this.marks.push({ id: item.id, mark: item.mark, x, y, angle: 0, size: 1 });
    const spots = (w, h) => {
      const inside = Math.max(w / 2, Math.min(x, this.width - w / 2));
      const [below, above, beside] = [y + room + h / 2 + 1, y - room - h / 2 - 1, room + w / 2 + 1];
      const [first, second] = this.linksBelow(item.id) > 0 ? [above, below] : [below, above];
      const corners = [[x + w / 2, below], [x - w / 2, above], [x - w / 2, below], [x + w / 2, above]];
      return [[inside, first], [inside, second], [x + beside, y], [x - beside, y], ...corners].map(([x, y]) => ({ x, y }));
    };
    return { item, anchor: node, font: `${item.rank > 5 ? 700 : 500} 13px`, spots, always: item.rank >= ANSWER_NODE };
  }

  // How many more of a node's links leave it downward than upward.
  linksBelow(id) {
    const node = this.view.network.body.nodes[id];
    const others = node.edges.map((edge) => (edge.from === node ? edge.to : edge.from));
    return others.reduce((sum, { x, y }) => sum + (Math.abs(y - node.y) > Math.abs(x - node.x) ? Math.sign(y - node.y) : 0), 0);
  }

  addArrowhead({ item, b, length }) {
    if (!item.arrows?.to?.enabled || !length || !this.shows(b)) return;
    const near = this.pointOf(item.id, 0.9);
    const reach = (b.r + 6) / distance(near, b);
    this.taken.push({ x: b.x + (near.x - b.x) * reach, y: b.y + (near.y - b.y) * reach, w: 7, h: 7, weight: WEIGHT.arrowhead });
  }

  // Points on the part of a link that is in view, from its middle outward.
  pointsAlong({ item, a, b }) {
    let [from, to] = [0, 1];
    if (!this.shows(a) || !this.shows(b)) {
      const steps = item.rank >= ANSWER_LINK ? 200 : 10;
      const seen = Array.from({ length: steps + 1 }, (_, i) => i / steps).filter((t) => this.shows(this.pointOf(item.id, t)));
      if (!seen.length) return [];
      [from, to] = [seen[0], seen.at(-1)];
    }
    return ALONG_LINK.map((share) => from + share * (to - from)).map((t) => ({ ...this.pointOf(item.id, t), t }));
  }

  // Places the link's mark, and returns the wish for its label, if it is to have one.
  addLink(link) {
    const { item, length } = link;
    const always = item.rank >= ANSWER_LINK;
    // On a short link a label would hide more than it tells, until the user zooms in.
    const labelled = item.caption && (always || item.from === item.to || length > (this.links.length > 20 ? 58 : 34));
    const along = item.mark || labelled ? this.pointsAlong(link) : [];
    if (!along.length) return [];
    const mark = item.mark ? this.addMark(link, along) : undefined;
    const spots = (w, h) => {
      if (!mark) return along;
      const [beside, above] = [{ x: w / 2 + 9, y: 0 }, { x: 0, y: -h / 2 - 9 }];
      const offsets = Math.abs(Math.sin(mark.angle)) > 0.6 ? [beside, above] : [above, beside];
      return [...offsets.flatMap(({ x, y }) => [1, -1].map((sign) => ({ x: mark.x + sign * x, y: mark.y + sign * y }))), ...along];
    };
    const font = always ? "700 12.5px" : "400 11.5px";
    return labelled ? [{ item, anchor: mark ?? along[0], font, spots, always, faint: item.style === "idle" }] : [];
  }

  addMark(link, along) {
    const { item, length } = link;
    const least = item.rank >= ANSWER_LINK && this.answerLinks.length <= 12 ? 0.9 : 0.55;
    const size = Math.min(1, Math.max(least, length / 55));
    const side = (item.mark === "ring" ? 11 : 16) * size;
    // Where two marked links cross, a mark would seem to belong to both.
    const onAnother = (point) => this.answerLinks.some((other) => other !== link && !other.item.smooth?.enabled && distanceToSegment(point, other.a, other.b) < side / 2);
    let spot = this.firstClear(along.filter((point) => !onAnother(point)), side, side, WEIGHT.node) ?? this.firstClear(along, side, side, WEIGHT.mark);
    if (!spot && item.rank < ANSWER_LINK) return undefined;
    const { t } = spot ?? along[0];
    if (!spot) {
      spot = this.firstClear(spiralAround(along[0], 0, 0), side, side, WEIGHT.node) ?? along[0];
      this.leaders.push([along[0], spot]);
    }
    const [before, after] = [this.pointOf(item.id, t - 0.01), this.pointOf(item.id, t + 0.01)];
    const mark = { id: item.id, mark: item.mark, x: spot.x, y: spot.y, angle: Math.atan2(after.y - before.y, after.x - before.x), size };
    this.taken.push({ x: spot.x, y: spot.y, w: side, h: side, weight: WEIGHT.mark });
    this.marks.push(mark);
    return mark;
  }

  addLabel({ item, anchor, font, spots, always, faint }) {
    if (!item.caption) return;
    const text = item.caption.length > 34 ? `${item.caption.slice(0, 33)}…` : item.caption;
    this.ctx.font = `${font} ${this.font}`;
    const [w, h] = [this.ctx.measureText(text).width + 5, 15];
    const near = spots(w, h);
    let spot = this.firstClear(near, w, h, WEIGHT.arrowhead);
    if (item.rank > 2) spot ??= this.firstClear(near, w, h, WEIGHT.node);
    if (!spot && (always || item.rank > 5)) {
      // Further off, with a line that leads to it.
      spot = this.firstClear(spiralAround(anchor, w, h), w, h, WEIGHT.node) ?? near[0];
      const edge = (axis, extent) => Math.max(spot[axis] - extent / 2, Math.min(anchor[axis], spot[axis] + extent / 2));
      this.leaders.push([anchor, { x: edge("x", w), y: edge("y", h) }]);
    }
    if (!spot) return;
    const label = { id: item.id, x: spot.x, y: spot.y, w, h, text, font: this.ctx.font, faint, weight: WEIGHT.label };
    this.taken.push(label);
    this.labels.push(label);
  }

  paint({ paper, ink }, colors) {
    const { ctx } = this;
    ctx.save();
    ctx.scale(this.view.magnified, this.view.magnified);
    ctx.beginPath();
    for (const [from, to] of this.leaders) {
      ctx.moveTo(from.x, from.y);
      ctx.lineTo(to.x, to.y);
    }
    Object.assign(ctx, { strokeStyle: ink, lineWidth: 0.7, globalAlpha: 0.6 });
    ctx.stroke();
    ctx.globalAlpha = 1;
    for (const { mark, x, y, angle, size } of this.marks.toReversed()) drawMark(ctx, mark, x, y, angle, colors[mark], paper, size);
    Object.assign(ctx, { textAlign: "center", textBaseline: "middle", lineJoin: "round", lineWidth: 5, strokeStyle: paper, fillStyle: ink });
    for (const { id, text, x, y, w, font, faint } of this.labels) {
      Object.assign(ctx, { font, globalAlpha: 0.9 });
      // A link that showed through the gap in "7 (4)" would read as a comma.
      if (id.startsWith("l:") && text.includes(" ")) {
        ctx.beginPath();
        ctx.rect(x - w / 2 + 6, y - 3, w - 12, 7);
        ctx.stroke();
      }
      ctx.strokeText(text, x, y);
      ctx.globalAlpha = faint ? 0.62 : 1;
      ctx.fillText(text, x, y);
    }
    ctx.restore();
  }
}
