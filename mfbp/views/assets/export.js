// Saving a picture. A picture is an SVG document first, and its PNG is made from that.

const PNG_PIXELS_ACROSS = 2400;
const SAVED_FONT = "Helvetica, Arial, sans-serif";

// Records what is drawn on it as SVG. It has the part of a canvas's context that graphs use.
class SvgContext {
  static STATE = {
    fillStyle: "#000", strokeStyle: "#000", lineWidth: 1, lineCap: "butt", lineJoin: "miter",
    globalAlpha: 1, font: "", textAlign: "start", dashes: [], matrix: new DOMMatrix(),
  };

  constructor(width, height) {
    Object.assign(this, SvgContext.STATE, { saved: [], path: [] });
    this.svg = svgElement("svg", { width, height, viewBox: `0 0 ${width} ${height}` });
    this.ruler = document.createElement("canvas").getContext("2d");
  }

  save() { this.saved.push(Object.fromEntries(Object.keys(SvgContext.STATE).map((key) => [key, this[key]]))); }
  restore() { Object.assign(this, this.saved.pop()); }
  translate(x, y) { this.matrix = this.matrix.translate(x, y); }
  scale(x, y) { this.matrix = this.matrix.scale(x, y); }
  rotate(angle) { this.matrix = this.matrix.rotate((angle * 180) / Math.PI); }
  setLineDash(dashes) { this.dashes = dashes; }
  get zoom() { return Math.hypot(this.matrix.a, this.matrix.b); }

  at(x, y) {
    const { a, b, c, d, e, f } = this.matrix;
    return [a * x + c * y + e, b * x + d * y + f].map((value) => +value.toFixed(2));
  }

  beginPath() { this.path = []; }
  closePath() { this.path.push("Z"); }
  moveTo(x, y) { this.path.push(`M${this.at(x, y)}`); }
  lineTo(x, y) { this.path.push(`${this.path.length ? "L" : "M"}${this.at(x, y)}`); }
  quadraticCurveTo(viaX, viaY, x, y) { this.path.push(`Q${this.at(viaX, viaY)} ${this.at(x, y)}`); }

  rect(x, y, w, h) {
    this.moveTo(x, y);
    for (const corner of [[x + w, y], [x + w, y + h], [x, y + h]]) this.lineTo(...corner);
    this.closePath();
  }

  // In two halves, because one SVG arc cannot be a whole circle.
  arc(x, y, radius, start, end) {
    const turn = end > start ? end - start : end - start + 2 * Math.PI;
    const point = (share) => [x + radius * Math.cos(start + share * turn), y + radius * Math.sin(start + share * turn)];
    const r = (radius * this.zoom).toFixed(2);
    this.lineTo(...point(0));
    for (const share of [0.5, 1]) this.path.push(`A${r},${r} 0 0 1 ${this.at(...point(share))}`);
  }

  // Drawing programs do not all read rgba().
  paint(kind, style) {
    const [, r, g, b, alpha] = style.match(/^rgba\(([^,]+),([^,]+),([^,]+),([^,]+)\)$/) ?? [];
    const opacity = (alpha ?? 1) * this.globalAlpha;
    return { [kind]: r ? `rgb(${r},${g},${b})` : style, ...(opacity < 1 && { [`${kind}-opacity`]: opacity }) };
  }

  pen() {
    const dashes = this.dashes.filter(Boolean).map((length) => length * this.zoom);
    return {
      fill: "none",
      ...this.paint("stroke", this.strokeStyle),
      "stroke-width": +(this.lineWidth * this.zoom).toFixed(2),
      "stroke-linecap": this.lineCap,
      "stroke-linejoin": this.lineJoin,
      ...(dashes.length && { "stroke-dasharray": dashes }),
    };
  }

  shape(attributes) { if (this.path.length) this.svg.append(svgElement("path", { d: this.path.join(""), ...attributes })); }
  stroke() { this.shape(this.pen()); }
  fill(rule = "nonzero") { this.shape({ ...this.paint("fill", this.fillStyle), "fill-rule": rule }); }
  measureText(text) { return Object.assign(this.ruler, { font: this.font }).measureText(text); }
  fillText(text, x, y) { this.write(text, x, y, this.paint("fill", this.fillStyle)); }
  strokeText(text, x, y) { this.write(text, x, y, this.pen()); }

  // `y` is the text's middle.
  write(text, x, y, attributes) {
    const [, weight, size] = this.font.match(/^(\d+) ([\d.]+)px/);
    const [left, base] = this.at(x, y + 0.35 * size);
    const anchor = { center: "middle", right: "end" }[this.textAlign] ?? "start";
    const font = { "font-family": SAVED_FONT, "font-weight": weight, "font-size": +(size * this.zoom).toFixed(2) };
    const legal = text.toWellFormed().replace(/[\x00-\x1f\ufffe\uffff]/g, " ");
    this.svg.append(svgElement("text", { x: left, y: base, "text-anchor": anchor, ...font, ...attributes }, legal));
  }

  text() { return new XMLSerializer().serializeToString(this.svg); }
}

async function asPng(svg) {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const height = Math.round((PNG_PIXELS_ACROSS * image.height) / image.width);
  const canvas = Object.assign(element("canvas", ""), { width: PNG_PIXELS_ACROSS, height });
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((done) => canvas.toBlob(done));
}

// An "Image" button that opens the choice of PNG and SVG. `picture` gives the SVG's text.
function saveMenu(name, picture) {
  const [menu, choices] = [element("span", "mfbp-save"), element("span", "mfbp-choices")];
  const opener = button("Image", "Save this picture", () => open(choices.hidden));
  const closeUnlessInside = (event) => event.composedPath().includes(menu) || open(false);
  function open(wanted) {
    choices.hidden = !wanted;
    opener.ariaExpanded = wanted;
    document[wanted ? "addEventListener" : "removeEventListener"]("pointerdown", closeUnlessInside, true);
  }
  async function save(format) {
    open(false);
    const svg = await picture();
    const href = URL.createObjectURL(format === "PNG" ? await asPng(svg) : new Blob([svg], { type: "image/svg+xml" }));
    Object.assign(element("a", ""), { href, download: `${name}.${format.toLowerCase()}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }
  choices.append(...["PNG", "SVG"].map((format) => button(format, `Save as ${format}`, () => save(format))));
  open(false);
  menu.append(opener, choices);
  return menu;
}
