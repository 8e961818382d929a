// Edits that are on the canvas but not yet in the stored study. They wait in sessionStorage, so a
// reload or a restart of the server only delays them.

const JOURNAL = "mfbp-journal";

const journal = {
  get edits() {
    return JSON.parse(sessionStorage.getItem(JOURNAL)) ?? [];
  },

  set edits(edits) {
    sessionStorage.setItem(JOURNAL, JSON.stringify(edits));
  },

  add(edit) {
    this.edits = [...this.edits, edit];
  },

  // Returns what is left.
  keep(isWanted) {
    return (this.edits = this.edits.filter(isWanted));
  },
};
