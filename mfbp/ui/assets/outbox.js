// Actions for the server, numbered and repeated until it acknowledges them. See mailbox.py.

// A message names the page that it comes from. Sent during a change of page, it would undo that.
const PAGE_LINKS = 'a[data-testid$="NavLink"], [class*="st-key-goto-"] button';
let leaving;
let lastPress = 0;

function notePress({ target }) {
  lastPress = Date.now();
  const link = target.closest?.(PAGE_LINKS);
  if (link && link.pathname !== location.pathname) leaving = { path: location.pathname, until: lastPress + 5000 };
}
for (const type of ["pointerdown", "click"]) document.addEventListener(type, notePress, true);

function isChangingPage() {
  if (leaving && (leaving.path !== location.pathname || Date.now() > leaving.until)) leaving = undefined;
  return Boolean(leaving);
}

// Any run may end on another page, so what can wait does.
function isServerBusy() {
  return isChangingPage() || Boolean(document.querySelector('[data-test-script-state="running"], [data-test-script-state="rerunRequested"]'));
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

  send(action, canWait = false) {
    this.number = Math.max(this.number + 1, Date.now()); // so that numbers also rise across reloads
    const numbered = { ...action, visit: this.visit, number: this.number };
    this.waiting.push(numbered);
    this.isUrgent ||= !canWait;
    document.body.toggleAttribute(`data-mfbp-${this.name}-waiting`, true);
    this.flush();
    return numbered;
  }

  flush() {
    clearTimeout(this.retry);
    if (!this.waiting.length) return;
    const holds = this.isUrgent ? isChangingPage() : isServerBusy() || Date.now() - lastPress < 1000;
    if (!holds) {
      this.isUrgent = false;
      this.post({ actions: [...this.waiting], attempt: ++this.attempt });
    }
    this.retry = setTimeout(() => this.flush(), holds ? 100 : 2000);
  }
}

const mailbox = new Outbox("edits");

// As state and not as a trigger, the actions travel with whatever else the user does next.
function mountMailbox({ data, setStateValue }) {
  mailbox.connect((post) => setStateValue("post", post), data);
}
