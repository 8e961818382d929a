globalThis.mfbp = { GraphView, Outbox, Editor, canvases: globalThis.mfbp?.canvases ?? new Map() };
globalThis.dispatchEvent(new Event("mfbp-loaded"));

export default function () {}
