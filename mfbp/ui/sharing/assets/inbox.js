// Hands the server the link in the address bar, or the exercise that this tab was in.
const EXERCISE = "mfbp-exercise";

function stored(change) {
  try {
    return change(sessionStorage);
  } catch {
    return null; // the browser refuses storage, so a reload leaves the exercise
  }
}

export default function ({ data, setTriggerValue }) {
  const inbox = (globalThis.mfbpInbox ??= {});
  const isLink = () => location.hash.startsWith("#study");
  // Enough of an oversized link for the server to say that it is one.
  const hold = (text) => (inbox.waiting = { id: String(Math.random()), fragment: text.slice(0, 4 * data.longest) });

  function deliver() {
    clearTimeout(inbox.retry);
    if (!inbox.waiting) return;
    setTriggerValue("delivery", inbox.waiting);
    inbox.retry = setTimeout(deliver, 2000);
  }

  if (inbox.waiting?.id === data.received) {
    inbox.waiting = undefined;
    // It is a study of the visitor's now, and a reload must not open it a second time.
    if (isLink()) history.replaceState(history.state, "", location.pathname + location.search);
  } else if (!inbox.waiting && isLink()) {
    hold(location.hash);
  } else if (!inbox.waiting && data.exercise === null && !data.received) {
    const exercise = stored((storage) => storage.getItem(EXERCISE));
    if (exercise) hold(exercise);
  }
  if (data.exercise !== null) stored((storage) => storage.setItem(EXERCISE, data.exercise));

  // A link pasted into an open tab loads no page.
  removeEventListener("hashchange", inbox.listener);
  addEventListener("hashchange", (inbox.listener = () => isLink() && hold(location.hash) && deliver()));
  deliver();
}
