// Canvases are kept by name for the life of the tab, so zoom and pan outlast Streamlit's reruns.

const canvases = new Map();

function newCanvas({ name, mode }) {
  const view = new GraphView();
  const send = (action) => mailbox.send({ ...action, canvas: name, origin: view.scene.origin });
  if (mode === "pick") {
    view.network.on("click", ({ pointer }) => {
      const item = view.itemAt(pointer.DOM);
      if (item) send({ action: "pick", item });
    });
    view.canvas.style.cursor = "pointer";
  }
  return { view, editor: mode === "edit" ? new Editor(view, send) : undefined };
}

function mountCanvas({ data, parentElement }) {
  const { name } = data.settings;
  if (!canvases.has(name)) canvases.set(name, newCanvas(data.settings));
  const canvas = canvases.get(name);
  const settings = JSON.stringify(data.settings);
  const moved = canvas.view.root.parentNode !== parentElement;
  if (moved) parentElement.append(canvas.view.root);
  if (!moved && canvas.scene === data.scene && canvas.settings === settings) return;
  Object.assign(canvas, { scene: data.scene, settings });
  (canvas.editor ?? canvas.view).show({ ...JSON.parse(data.scene), ...data.settings });
}
