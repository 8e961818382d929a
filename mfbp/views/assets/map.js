// The land and borders behind a geographic network, in Mercator's projection, which keeps shapes.

const LAND = "rgba(140, 150, 165, 0.15)";
const BORDER = "rgba(140, 150, 165, 0.28)";
// Closer in, the outlines are too coarse to say which side of a coast a site is on.
const MAX_PIXELS_A_DEGREE = 420;

function mercator(latitude) {
  return (Math.asinh(Math.tan((Math.max(-85, Math.min(85, latitude)) * Math.PI) / 180)) * 180) / Math.PI;
}

function latitudeOf(height) {
  return (Math.atan(Math.sinh((height * Math.PI) / 180)) * 180) / Math.PI;
}

// The same meridian, as a number from `west` to `west` + 360.
function eastOf(west, longitude) {
  return west + ((((longitude - west) % 360) + 360) % 360);
}

// Where to cut the globe open: at the date line, unless the network is much narrower across it.
function westernEdge(nodes) {
  const longitudes = nodes.map((node) => eastOf(-180, node.x)).sort((a, b) => a - b);
  let [edge, widest] = [-180, longitudes[0] + 360 - longitudes.at(-1) + 60];
  longitudes.slice(1).forEach((longitude, i) => {
    const gap = longitude - longitudes[i];
    if (gap > widest) [edge, widest] = [longitude - gap / 2, gap];
  });
  return edge;
}

// From the encoded polyline format, in which each number is a step on the outlines' grid.
function decodedLine(text) {
  const [steps, points] = [[], []];
  let [number, shift, x, y] = [0, 0, 0, 0];
  for (const letter of text) {
    const code = letter.charCodeAt(0) - 63;
    number |= (code & 31) << shift;
    shift += 5;
    if (code >= 32) continue;
    steps.push(number & 1 ? ~(number >> 1) : number >> 1);
    number = shift = 0;
  }
  const { scale, translate } = OUTLINES;
  for (let i = 0; i < steps.length; i += 2) {
    x += steps[i];
    y += steps[i + 1];
    points.push({ x: translate[0] + x * scale[0], y: mercator(translate[1] + y * scale[1]) });
  }
  return { points, x: span(points, "x"), y: span(points, "y") };
}

let decodedOutlines;

// A point of the projection is at pixel (left + x·pixels, top − y·pixels).
function drawMap(ctx, place) {
  decodedOutlines ??= { land: OUTLINES.land.map(decodedLine), borders: OUTLINES.borders.map(decodedLine) };
  ctx.save();
  Object.assign(ctx, { fillStyle: LAND, strokeStyle: BORDER, lineWidth: 0.7, lineJoin: "round" });
  traceLines(ctx, decodedOutlines.land, place);
  ctx.fill("evenodd"); // lakes are holes
  traceLines(ctx, decodedOutlines.borders, place);
  ctx.stroke();
  ctx.restore();
}

function traceLines(ctx, lines, { left, top, pixels, width, height }) {
  const sidesBeyond = ({ x, y }) => (x < -2 ? 1 : x > width + 2 ? 2 : 0) | (y < -2 ? 4 : y > height + 2 ? 8 : 0);
  ctx.beginPath();
  for (const turn of [-360, 0, 360]) {
    const pixel = (x, y) => ({ x: left + (x + turn) * pixels, y: top - y * pixels });
    for (const { points, x, y } of lines) {
      const corners = [-0.5, 0.5].map((half) => pixel(x.middle + half * x.length, y.middle + half * y.length));
      if (sidesBeyond(corners[0]) & sidesBeyond(corners[1])) continue;
      const line = points.map((point) => pixel(point.x, point.y));
      let last = line[0];
      ctx.moveTo(last.x, last.y);
      // A point that would not show is left out, which keeps drawing quick and saved files small.
      line.forEach((point, i) => {
        const next = line[i + 1];
        if (next && (distance(point, last) < 1 || sidesBeyond(last) & sidesBeyond(point) & sidesBeyond(next))) return;
        ctx.lineTo(point.x, point.y);
        last = point;
      });
    }
  }
}

// A canvas behind the graph's own. It is painted only when the view has moved.
class MapLayer {
  canvas = element("canvas", "mfbp-map");

  show(place) {
    const state = JSON.stringify([place, devicePixelRatio]);
    if (state === this.state) return;
    this.state = state;
    this.canvas.hidden = !place;
    if (!place) return;
    Object.assign(this.canvas, { width: place.width * devicePixelRatio, height: place.height * devicePixelRatio });
    const ctx = this.canvas.getContext("2d");
    ctx.scale(devicePixelRatio, devicePixelRatio);
    drawMap(ctx, place);
  }
}
