// Undo and redo, over whole states of the editor.

const MOST_STATES = 200;
const MOST_HISTORIES = 20;
const SUCCESSION_MILLISECONDS = 1500;

export class UndoHistory {
  /** Histories outlast the editor, which a page switch removes. */
  static #all = new Map();

  static named(name) {
    const history = UndoHistory.#all.get(name) ?? new UndoHistory();
    UndoHistory.#all.delete(name);
    UndoHistory.#all.set(name, history);
    const [oldest] = UndoHistory.#all.keys();
    if (UndoHistory.#all.size > MOST_HISTORIES) UndoHistory.#all.delete(oldest);
    return history;
  }

  present = null;
  past = [];
  future = [];
  #lastChange = null;

  /** Changes of one `kind` in quick succession, such as typed letters, are undone together. */
  push(state, kind) {
    const time = performance.now();
    const continues =
      kind &&
      this.#lastChange?.kind === kind &&
      time - this.#lastChange.time < SUCCESSION_MILLISECONDS;
    if (!continues) this.past = [...this.past.slice(1 - MOST_STATES), this.present];
    this.#lastChange = { kind, time };
    this.present = state;
    this.future = [];
  }

  undo() {
    return this.#step(this.past, this.future);
  }

  redo() {
    return this.#step(this.future, this.past);
  }

  #step(from, to) {
    if (!from.length) return false;
    to.push(this.present);
    this.present = from.pop();
    this.#lastChange = null;
    return true;
  }
}
