// Stores the changes that storage/keeper.py sends, and hands studies back to it.

const OPEN_IN_TAB = "mfbp-open"; // in sessionStorage: {key, id}, or the whole of a study that is not listed

class Keeper {
  store = new Store();
  outbox = new Outbox("storage");
  // By the server's key for a study: its latest content, and the record that this tab last saw.
  slots = new Map();
  problem = "";
  queue = Promise.resolve();

  constructor() {
    window.addEventListener("beforeunload", (event) => {
      for (const { editor } of canvases.values()) editor?.box.close();
      const isDrawing = mailbox.waiting.some((action) => action.canvas === "editor" && action.action !== "select");
      if (isDrawing || this.tooLarge || this.unkept.length) event.preventDefault();
    });
  }

  connect({ data, setTriggerValue }) {
    if (this.outbox.connect((post) => setTriggerValue("post", post), data)) {
      this.problem = "";
      this.inTurn(() => this.greet());
    }
    const switched = data.open !== this.openKey;
    Object.assign(this, { openKey: data.open, tooLarge: data.tooLarge });
    for (const parcel of data.parcels) this.receive(parcel);
    if (switched) this.inTurn(() => this.rememberOpen());
    if (data.file && data.file.id !== this.lastFile) this.saveFile(data.file);
  }

  get openId() {
    return this.slots.get(this.openKey)?.record?.id;
  }

  get unkept() {
    return [...this.slots.values()].filter((slot) => slot.failed);
  }

  // Storage is asynchronous, and its steps must keep their order.
  inTurn(step) {
    this.queue = this.queue.then(step).catch((error) => this.report(error));
    return this.queue;
  }

  report(error) {
    const problem = error ? (error.name === "QuotaExceededError" ? "full" : "refused") : "";
    if (problem !== this.problem) this.outbox.send({ action: "storage", problem });
    this.problem = problem;
  }

  note(edit) {
    const key = this.openKey;
    try {
      journal.add({ ...edit, key });
    } catch (error) {
      this.report(error);
    }
  }

  // A reloaded tab goes on with its own study, and a new one with the study changed last.
  async greet() {
    let study;
    let edits = [];
    try {
      await this.store.adopt(localStorage);
      const earlier = await this.store.adopt(sessionStorage);
      const own = JSON.parse(sessionStorage.getItem(OPEN_IN_TAB)) ?? { id: earlier };
      const id = own.body ? undefined : own.id ?? (await this.store.list())[0]?.id;
      study = id ? await this.store.read(id) : own.body && own;
      if (study && !this.slots.get(own.key)?.failed) study.key = own.key;
      // With nothing stored, they were made on the sample that the app starts with.
      edits = journal.keep(({ key, number }) => (study ? key === own.key && !(number <= study.edits) : !own.key));
      mailbox.number = Math.max(mailbox.number, edits.at(-1)?.number ?? 0);
    } finally {
      this.outbox.send({ action: "greet", edits, ...(study && this.handOver(study)) });
    }
  }

  handOver({ key = newId(), id, revision, name, size, state, body, edits }) {
    this.slots.set(key, { number: 0, content: { name, size, state, body, edits }, record: id && { id, revision } });
    return { key, name, state, body };
  }

  receive({ key, number, listed, body, ...heading }) {
    if (!this.slots.has(key)) this.slots.set(key, { number: 0 });
    const slot = this.slots.get(key);
    // A small change to the open study is simply sent again with every page, and needs no receipt.
    if ((body || key !== this.openKey) && slot.receipt !== number) {
      slot.receipt = number;
      this.outbox.send({ action: "received", key, parcel: number }, true);
    }
    if (number <= slot.number) return;
    slot.bodyChanged ||= Boolean(body) && body !== slot.content?.body;
    Object.assign(slot, { number, content: { ...heading, body: body || slot.content.body } });
    this.inTurn(() => (listed || slot.record ? this.write(slot) : this.rememberOpen()));
  }

  async write(slot) {
    const { content, bodyChanged, record } = slot;
    slot.bodyChanged = false;
    try {
      slot.record = await this.store.save(record, content, bodyChanged);
    } catch (error) {
      Object.assign(slot, { bodyChanged: true, failed: true });
      this.store.changes.dispatchEvent(new Event("change"));
      throw error;
    }
    slot.failed = false;
    // Undo can lead back to where this tab had the study open before. That is no other tab.
    for (const earlier of this.slots.values()) {
      if (record && earlier.record?.revision === record.revision && !earlier.failed) Object.assign(earlier, { record: slot.record, bodyChanged: true });
    }
    journal.keep(({ number }) => number > content.edits);
    if (slot.record.forked) this.outbox.send({ action: "forked" });
    if (!this.unkept.length) this.report(undefined);
    this.rememberOpen();
  }

  rememberOpen() {
    const slot = this.slots.get(this.openKey);
    const study = slot?.record ? { id: slot.record.id } : slot?.content;
    if (slot && !slot.failed) sessionStorage.setItem(OPEN_IN_TAB, JSON.stringify({ key: this.openKey, ...study }));
    this.store.changes.dispatchEvent(new Event("change"));
  }

  saveFile({ id, name, text }) {
    this.lastFile = id;
    const href = URL.createObjectURL(new Blob([text], { type: "application/json" }));
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  open(id) {
    this.withStudy(id, (study) => this.outbox.send({ action: "open", ...this.handOver(study) }));
  }

  download(id) {
    this.withStudy(id, (study) => this.downloadContent(study));
  }

  downloadContent({ name, state, body }) {
    this.outbox.send({ action: "download", name, state, body });
  }

  withStudy(id, use) {
    this.inTurn(async () => {
      const study = await this.store.read(id);
      if (study) use(study);
    });
  }

  rename(id, name) {
    if (id === this.openId) this.outbox.send({ action: "rename", name });
    else this.inTurn(() => this.store.rename(id, name));
  }

  duplicate(id) {
    this.inTurn(() => this.store.duplicate(id));
  }

  // That makes room, so what could not be stored is tried again.
  remove(id) {
    this.inTurn(async () => {
      await this.store.remove(id);
      const failed = this.unkept;
      if (!failed.length) this.report(undefined);
      for (const slot of failed) await this.write(slot);
    });
  }
}

const keeper = new Keeper();
