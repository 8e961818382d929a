// The end of the one script that components.py joins from the others.

globalThis.mfbp ??= {
  canvases,
  keeper,
  parts: {
    canvas: mountCanvas,
    keeper: (component) => keeper.connect(component),
    mailbox: mountMailbox,
    // A moment later, when what is above it has its height.
    scroller: ({ data }) => setTimeout(() => document.querySelector(`.st-key-${data}`)?.scrollIntoView(), 300),
    studies: mountStudies,
    ticker: mountTicker,
  },
};
globalThis.dispatchEvent(new Event("mfbp-loaded"));

export default function () {}
