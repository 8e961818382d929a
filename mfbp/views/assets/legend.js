// What explains a graph: its legend, on the page and in a saved picture, and the overview that
// shows which part is in view.

const LEGEND_ROW = 22;

function iconWidth({ shape, color }) {
  return shape ? 18 : color ? 32 : 0;
}

// Around the origin.
function drawLegendIcon(ctx, { color, shape, width, dashes, mark }, colors, paper) {
  ctx.save();
  Object.assign(ctx, { fillStyle: color, strokeStyle: color, lineWidth: width });
  ctx.beginPath();
  if (shape) {
    ctx.rotate(shape === "diamond" ? Math.PI / 4 : 0);
    if (shape === "dot") ctx.arc(0, 0, 6, 0, 2 * Math.PI);
    else ctx.rect(-5.5, -5.5, 11, 11);
    ctx.fill();
  } else {
    ctx.setLineDash(dashes);
    ctx.moveTo(-16, 0);
    ctx.lineTo(16, 0);
    ctx.stroke();
  }
  ctx.restore();
  if (mark) drawMark(ctx, mark, 0, 0, 0, colors[mark], paper);
}

function legendElement(entry, colors, paper) {
  const [made, width] = [element("span", "", entry.legend), iconWidth(entry)];
  if (!width) return made;
  const ctx = new SvgContext(width, 18);
  ctx.translate(width / 2, 9);
  drawLegendIcon(ctx, entry, colors, paper);
  ctx.svg.removeAttribute("width");
  made.prepend(ctx.svg);
  return made;
}

// The entries with their places, in as many rows as they need. Long text wraps between its words.
function legendLayout(entries, width) {
  const ruler = Object.assign(new SvgContext(0, 0), { font: `400 13px ${SAVED_FONT}` });
  let [x, y] = [10, LEGEND_ROW / 2 + 4];
  const fits = (text) => ruler.measureText(text).width < width - 20;
  const pieces = entries.flatMap((entry) => (fits(entry.legend) ? [entry] : entry.legend.split(" ").map((word) => ({ legend: word, gap: 4 }))));
  const placed = pieces.map((entry) => {
    const indent = iconWidth(entry) && iconWidth(entry) + 4;
    const needed = indent + ruler.measureText(entry.legend).width;
    if (x > 10 && x + needed > width - 10) [x, y] = [10, y + LEGEND_ROW];
    const left = x;
    x += needed + (entry.gap ?? 14);
    return { entry, x: left, y, indent };
  });
  return { placed, font: ruler.font, height: y + LEGEND_ROW / 2 + 4 };
}

function drawLegend(ctx, { placed, font }, colors, { paper, ink }) {
  for (const { entry, x, y, indent } of placed) {
    ctx.save();
    ctx.translate(x + iconWidth(entry) / 2, y);
    if (indent) drawLegendIcon(ctx, entry, colors, paper);
    ctx.restore();
    Object.assign(ctx, { font, fillStyle: ink, textAlign: "start" });
    ctx.fillText(entry.legend, x + indent, y);
  }
}

// The box, by its middle, in the corner where the overview hides least. None if all is in view.
function overviewBox(view) {
  const { width, height } = view.size;
  const points = view.nodes.map((node) => ({ ...view.pointOf(node.id), rank: node.rank }));
  if (view.network.getScale() < 1.3 || points.every(({ x, y }) => x > 0 && x < width && y > 0 && y < height)) return undefined;
  const w = Math.min(190 * view.magnified, width / 3.2);
  const h = Math.max(w / 3, Math.min(height / 3, (w * span(points, "y").length) / span(points, "x").length));
  const [left, right, top, bottom] = [w / 2 + 6, width - w / 2 - 6, h / 2 + 6, height - h / 2 - 6];
  const corners = [[left, bottom], [right, bottom], ...(view.scene.mode === "edit" ? [] : [[left, top]])].map(([x, y]) => ({ x, y, w, h }));
  const hidden = (box) => points.reduce((sum, { x, y, rank }) => sum + (2 * Math.abs(x - box.x) < w + 30 && 2 * Math.abs(y - box.y) < h + 30 ? rank ** 4 : 0), 0);
  return corners.sort((a, b) => hidden(a) - hidden(b))[0];
}

function drawOverview(ctx, view, box) {
  const { nodes } = view.network.body;
  const [x, y] = ["x", "y"].map((axis) => span(view.nodes.get(), axis));
  const scale = Math.min((box.w - 14) / x.length, (box.h - 14) / y.length);
  const within = (value, middle, extent) => middle + Math.max(-extent / 2, Math.min(extent / 2, value * scale));
  const at = (point) => [within(point.x - x.middle, box.x, box.w), within(point.y - y.middle, box.y, box.h)];
  const outline = (left, top, right, bottom) => {
    ctx.beginPath();
    ctx.rect(left, top, right - left, bottom - top);
  };
  ctx.save();
  Object.assign(ctx, { fillStyle: view.theme.paper, strokeStyle: BORDER, lineWidth: 1 });
  outline(box.x - box.w / 2, box.y - box.h / 2, box.x + box.w / 2, box.y + box.h / 2);
  ctx.fill();
  ctx.stroke();
  for (const { from, to, color, rank } of view.edges.get().filter((edge) => nodes[edge.from] && nodes[edge.to])) {
    Object.assign(ctx, { strokeStyle: color, lineWidth: rank >= ANSWER_LINK ? 2 : rank ? 1.1 : 0.5 });
    ctx.beginPath();
    ctx.moveTo(...at(nodes[from]));
    ctx.lineTo(...at(nodes[to]));
    ctx.stroke();
  }
  for (const node of view.nodes.get().filter(({ rank }) => rank >= ANSWER_NODE)) {
    ctx.fillStyle = node.color;
    ctx.beginPath();
    ctx.arc(...at(node), 3.5, 0, 2 * Math.PI);
    ctx.fill();
  }
  Object.assign(ctx, { strokeStyle: view.theme.ink, lineWidth: 1 });
  outline(...[{ x: 0, y: 0 }, { x: view.size.width, y: view.size.height }].flatMap((corner) => at(view.network.DOMtoCanvas(corner))));
  ctx.stroke();
  ctx.restore();
}
