// Canvases are kept by name for the life of the tab, so zoom and pan outlast Streamlit's reruns.

export default function ({ data, parentElement, setTriggerValue }) {
  const show = () => {
    const { GraphView, Outbox, Editor, canvases } = globalThis.mfbp;
    if (!canvases.has(data.name)) {
      const [view, outbox] = [new GraphView(), new Outbox()];
      if (data.mode === "pick") {
        view.network.on("click", ({ pointer }) => {
          const item = view.itemAt(pointer.DOM);
          if (item) outbox.send({ action: "pick", item });
        });
        view.canvas.style.cursor = "pointer";
      }
      canvases.set(data.name, { view, outbox, editor: data.mode === "edit" && new Editor(view, outbox) });
    }
    const { view, outbox, editor } = canvases.get(data.name);
    if (view.root.parentNode !== parentElement) parentElement.append(view.root);
    outbox.connect((actions) => view.root.isConnected && setTriggerValue("actions", actions), data.acknowledged);
    // While edits are on their way, the canvas is ahead of this scene.
    if (editor && outbox.waiting.length) return;
    if (editor) editor.selected = data.selected;
    view.show(data);
  };
  if (globalThis.mfbp) show();
  else globalThis.addEventListener("mfbp-loaded", show, { once: true });
}
