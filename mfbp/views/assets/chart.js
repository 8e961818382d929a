// Gives every plotly chart in the page, whenever it appears, the same tools as a graph.

// The colour that shows behind an element.
function paperBehind(node) {
  for (; node; node = node.parentElement) {
    const color = getComputedStyle(node).backgroundColor;
    if (!/^rgba\(.*, 0\)$/.test(color)) return color;
  }
  return "#fff";
}

// The chart with its legend, laid out afresh at this size.
async function chartPicture(plot, width, height) {
  const paper = paperBehind(plot);
  const layout = structuredClone(plot.layout);
  Object.assign(layout, { paper_bgcolor: paper, plot_bgcolor: paper, font: { ...layout.font, family: SAVED_FONT } });
  layout.margin = { ...layout.margin, r: 24 };
  return Plotly.toImage({ data: plot.data, layout }, { format: "svg", width, height, imageDataOnly: true });
}

function addChartTools(plot) {
  const [box, tools, enlarged] = [element("div", "mfbp-chart"), element("div", "mfbp-chart-tools"), element("img", "")];
  // A small picture, enlarged, has large labels and thick lines.
  const picture = () => box.classList.contains("mfbp-full")
    ? chartPicture(plot, innerWidth / fullScreenMagnification(), innerHeight / fullScreenMagnification())
    : chartPicture(plot, Math.max(720, plot.clientWidth), plot.clientHeight);
  async function enlarge() {
    const svg = box.classList.contains("mfbp-full") && (await picture());
    if (!box.classList.contains("mfbp-full")) return enlarged.remove();
    box.prepend(Object.assign(enlarged, { src: `data:image/svg+xml,${encodeURIComponent(svg)}`, alt: "The chart, enlarged" }));
  }
  box.addEventListener("pointerover", () => box.style.setProperty("--paper", paperBehind(plot)));
  box.addEventListener("focusin", () => box.style.setProperty("--paper", paperBehind(plot)));
  new ResizeObserver(enlarge).observe(box);
  tools.append(saveMenu("chart", picture), fullScreenButton(box, enlarge));
  box.append(tools);
  plot.style.position = "relative";
  plot.append(box);
}

function watchForCharts() {
  const plots = document.getElementsByClassName("js-plotly-plot");
  const equip = () => [...plots].filter((plot) => !plot.querySelector(":scope > .mfbp-chart")).forEach(addChartTools);
  document.head.append(element("style", "", CHART_STYLE));
  new MutationObserver(equip).observe(document.documentElement, { childList: true, subtree: true });
  equip();
}

// The script runs again whenever the app's page is rebuilt.
if (!globalThis.mfbpWatchesCharts) watchForCharts();
globalThis.mfbpWatchesCharts = true;
