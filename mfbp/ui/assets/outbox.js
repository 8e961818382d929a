// Actions for the server, numbered and repeated until it acknowledges them. See mailbox.py.

// Until the server has answered a click on another page, any message would ask for the old one.
let leaving;
function noteLeaving({ target }) {
  const link = target.closest?.('a[data-testid$="NavLink"]');
  if (link && link.pathname !== location.pathname) leaving = { path: location.pathname, until: Date.now() + 5000 };
}
for (const type of ["pointerdown", "click"]) document.addEventListener(type, noteLeaving, true);

function isChangingPage() {
  if (leaving && (leaving.path !== location.pathname || Date.now() > leaving.until)) leaving = undefined;
  return Boolean(leaving);
}

class Outbox {
  waiting = [];
  number = 0;
  attempt = 0;

  constructor(name) {
    this.name = name;
  }

  // Returns whether this is a new visit: the first, or one after the server has restarted.
  connect(post, { visit, acknowledged }) {
    const isNew = visit !== this.visit;
    Object.assign(this, { post, visit });
    this.waiting = this.waiting.filter((action) => action.visit === visit && action.number > acknowledged);
    document.body.toggleAttribute(`data-mfbp-${this.name}-waiting`, this.waiting.length > 0);
    return isNew;
  }

  send(action) {
    const numbered = { ...action, visit: this.visit, number: ++this.number };
    this.waiting.push(numbered);
    document.body.toggleAttribute(`data-mfbp-${this.name}-waiting`, true);
    this.flush(2000);
    return numbered;
  }

  // A repeat restarts the server's run, so it waits longer each time and lets a slow run finish.
  flush(patience) {
    clearTimeout(this.retry);
    if (!this.waiting.length) return;
    if (isChangingPage()) {
      this.retry = setTimeout(() => this.flush(patience), 100);
      return;
    }
    this.post({ actions: [...this.waiting], attempt: ++this.attempt });
    this.retry = setTimeout(() => this.flush(Math.min(2 * patience, 8000)), patience);
  }
}

const mailbox = new Outbox("edits");

// As state and not as a trigger, the actions travel with whatever else the user does next.
function mountMailbox({ data, setStateValue }) {
  mailbox.connect((post) => setStateValue("post", post), data);
}
