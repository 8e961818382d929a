// The end of the one script that components.py joins from the others.

globalThis.mfbp ??= {
  canvases,
  keeper,
  parts: {
    canvas: mountCanvas,
    keeper: (component) => keeper.connect(component),
    mailbox: mountMailbox,
    studies: mountStudies,
    ticker: mountTicker,
  },
};
globalThis.dispatchEvent(new Event("mfbp-loaded"));

export default function () {}
