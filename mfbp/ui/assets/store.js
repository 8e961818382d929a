// My studies in IndexedDB. A study is a small record {id, name, size, time, revision, state, note, edits}
// and, under the same id, its body. See storage/packing.py for the body and the state. `edits` is the
// number of the last edit on the canvas that it includes.

const EARLIER_COPY = "mfbp-study"; // where the last release kept its one study

function newId() {
  return crypto.getRandomValues(new Uint32Array(3)).join("-");
}

function answerTo(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

class Store {
  changes = new EventTarget();
  otherTabs = new BroadcastChannel("mfbp-studies");

  constructor() {
    this.otherTabs.onmessage = () => this.changes.dispatchEvent(new Event("change"));
  }

  // Run `work` on the records and the bodies as one transaction, which no other tab interleaves.
  async transact(mode, work) {
    this.database ??= answerTo(Object.assign(indexedDB.open("mfbp", 1), {
      onupgradeneeded: ({ target: { result } }) => {
        result.createObjectStore("records", { keyPath: "id" });
        result.createObjectStore("bodies");
      },
    }));
    const transaction = (await this.database).transaction(["records", "bodies"], mode);
    const committed = new Promise((resolve, reject) => {
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error);
    });
    const [result] = await Promise.all([work(transaction.objectStore("records"), transaction.objectStore("bodies")), committed]);
    if (mode === "readwrite") {
      this.otherTabs.postMessage("change");
      this.changes.dispatchEvent(new Event("change"));
    }
    return result;
  }

  // The one changed last comes first.
  async list() {
    const all = await this.transact("readonly", (records) => answerTo(records.getAll()));
    return all.sort((a, b) => b.time - a.time);
  }

  read(id) {
    return this.transact("readonly", async (records, bodies) => {
      const [record, body] = await Promise.all([answerTo(records.get(id)), answerTo(bodies.get(id))]);
      return record && { ...record, body };
    });
  }

  // Write over the record that `seen` names, unless another tab has changed it since: then this
  // version becomes a study of its own. Returns the record as stored.
  save(seen, { name, size, state, body, edits }, bodyChanged) {
    return this.transact("readwrite", async (records, bodies) => {
      const stored = seen && (await answerTo(records.get(seen.id)));
      const forked = Boolean(stored) && stored.revision !== seen.revision;
      const base = stored && !forked ? stored : { id: newId(), note: forked ? "another tab's version" : "" };
      const record = { ...base, name, size, state, edits, time: Date.now(), revision: newId() };
      records.put(record);
      if (bodyChanged || base !== stored) bodies.put(body, record.id);
      return { ...record, forked };
    });
  }

  rename(id, name) {
    return this.transact("readwrite", async (records) => {
      const record = await answerTo(records.get(id));
      if (record) records.put({ ...record, name, note: "", revision: newId() });
    });
  }

  async duplicate(id) {
    const study = await this.read(id);
    if (study) await this.save(undefined, { ...study, name: `${study.name || "Untitled"} (copy)` });
  }

  remove(id) {
    return this.transact("readwrite", (records, bodies) => [records.delete(id), bodies.delete(id)]);
  }

  // Bring over the last release's copy from localStorage or sessionStorage, and return its id.
  async adopt(storage) {
    const body = storage.getItem(EARLIER_COPY);
    if (!body) return undefined;
    // The text ends in zlib's checksum, so two tabs that bring the same copy make one study.
    const id = `earlier-${body.length}-${body.slice(-12)}`;
    const record = { id, ...(await headingOf(body)), state: "", note: "", time: Date.now(), revision: id };
    await this.transact("readwrite", async (records, bodies) => {
      if (await answerTo(records.get(id))) return;
      records.put(record);
      bodies.put(body, id);
    });
    storage.removeItem(EARLIER_COPY);
    return id;
  }
}

async function headingOf(body) {
  try {
    const packed = new Blob([Uint8Array.from(atob(body), (letter) => letter.charCodeAt(0))]);
    const { name, nodes, links } = await new Response(packed.stream().pipeThrough(new DecompressionStream("deflate"))).json();
    return { name, size: `${nodes.length} nodes, ${links.length} links` };
  } catch {
    return { name: "Earlier work", size: "" };
  }
}
