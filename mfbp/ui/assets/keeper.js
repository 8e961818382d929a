// Each tab keeps its own copy, so that two tabs do not overwrite each other's work on a reload.
// A new tab starts from the copy that was saved last.
const KEY = "mfbp-study";

export default function ({ data, setTriggerValue }) {
  clearInterval(globalThis.mfbpKeeper);
  const reply = (answer) => setTriggerValue("reply", answer);
  const offer = () => {
    try {
      reply({ stored: sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY) ?? "" });
    } catch {
      reply({ stored: "", refused: true });
    }
  };
  if (data.asking) {
    offer();
    globalThis.mfbpKeeper = setInterval(offer, 2000);
  } else if (data.save) {
    try {
      sessionStorage.setItem(KEY, data.save);
      localStorage.setItem(KEY, data.save);
    } catch {
      reply({ refused: true });
    }
  }
}
