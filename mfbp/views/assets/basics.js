// Small parts that graphs and charts share.

function element(tag, className, text = "") {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

function button(text, title, onclick) {
  const made = Object.assign(element("button", "", text), { title, onclick, type: "button" });
  made.setAttribute("aria-label", title);
  return made;
}

function svgElement(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

// Drawn, since fonts differ in which symbols they have.
const ICONS = { enlarge: "M1 5V1h4M9 1h4v4M13 9v4H9M5 13H1V9", close: "M2 2l10 10M12 2L2 12" };

function icon(name) {
  const path = svgElement("path", { d: ICONS[name], fill: "none", stroke: "currentColor", "stroke-width": 1.6 });
  return svgElement("svg", { viewBox: "0 0 14 14", width: 12, height: 12, "aria-hidden": true }, path);
}

function span(points, axis) {
  const values = points.map((point) => point[axis]);
  const [low, high] = values.length ? [Math.min(...values), Math.max(...values)] : [0, 0];
  return { middle: (low + high) / 2, length: high - low };
}

function distance(a, b) {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

// How much larger labels and marks are on the full screen.
function fullScreenMagnification() {
  return Math.max(1.15, Math.min(2.4, Math.min(innerWidth, innerHeight * 1.7) / 800));
}

// A button that gives `box` the whole screen, or the whole window where the browser refuses that.
function fullScreenButton(box, changed) {
  const control = button("", "Full screen", () => set(!box.classList.contains("mfbp-full")));
  const leaveOnEscape = (event) => event.key === "Escape" && set(false);
  function set(full) {
    if (full === box.classList.contains("mfbp-full")) return;
    box.classList.toggle("mfbp-full", full);
    control.replaceChildren(icon(full ? "close" : "enlarge"));
    control.title = control.ariaLabel = full ? "Leave full screen" : "Full screen";
    document[full ? "addEventListener" : "removeEventListener"]("keydown", leaveOnEscape);
    if (full) box.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement) document.exitFullscreen();
    changed(full);
  }
  box.addEventListener("fullscreenchange", () => document.fullscreenElement || set(false));
  control.append(icon("enlarge"));
  return control;
}
