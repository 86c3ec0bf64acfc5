// <bubble-editor>: the tools, the selection, and the changes that they make.
//
// A state is {sketch, typed, text, remarks}, where `typed` is null unless the text is the user's.

import { Board } from "./board.js";
import { UndoHistory } from "./history.js";
import { meaningOf } from "./keys.js";
import { HINTS, TEMPLATE } from "./markup.js";
import { NameBox, OrderPane, TextPane } from "./panes.js";
import { ServerExchange } from "./server_exchange.js";
import {
  Refusal,
  addArc,
  addVertex,
  emptySketch,
  freshName,
  isAmong,
  moveVertex,
  nameMeant,
  opposite,
  removeArc,
  removeVertex,
  renameVertex,
  reverseArc,
  shiftArc,
  vertexNamed,
} from "./sketch.js";
import { storageLink } from "./storage_link.js";

const NUDGE_PIXELS = 12;

class BubbleEditor extends HTMLElement {
  #server = new ServerExchange(this, () => this.#history.present);
  #most = null;
  #history = null;
  #selected = null;
  #isJoining = false;
  #message = "";
  #board;
  #text;
  #order;
  #nameBox;
  #listeners;

  connectedCallback() {
    this.innerHTML = TEMPLATE;
    this.#board = new Board(this.querySelector(".board"), {
      pick: (item, at) => this.#pick(item, at),
      start: (tail) => this.#startArc(tail),
      join: (tail, head, at) => this.#join(tail, head, at),
      move: (name, at) =>
        this.#change((sketch) => moveVertex(sketch, name, at), { keepsText: true }),
      open: (name) => this.#rename(name),
    });
    this.#text = new TextPane(this.querySelector(".text"), (typed) => this.#type(typed));
    this.#order = new OrderPane(this.querySelector(".order"), (arc, step) =>
      this.#change((sketch) => shiftArc(sketch, arc, step)),
    );
    this.#nameBox = new NameBox(this.querySelector(".board input"));
    this.#listeners = new AbortController();
    const options = { capture: true, signal: this.#listeners.signal };
    this.querySelector(".bar").onclick = ({ target }) => this.#run(target.dataset.action);
    this.#text.area.onblur = ({ relatedTarget }) => this.#server.leaveText(relatedTarget);
    // Streamlit has keys of its own, such as R to run the page again.
    this.onkeydown = (event) => event.stopPropagation();
    addEventListener("keydown", (event) => this.#onKey(event), options);
    addEventListener("pagehide", () => this.#server.sendTyped(), options);
  }

  disconnectedCallback() {
    this.#server.sendTyped();
    this.#listeners.abort();
  }

  /** Take the server's view of the drawing, unless a later change is still on its way there. */
  receive({ address, heard, most, height, ...state }) {
    const { isOtherDrawing, isUpToDate, delayed } = this.#server.receive(address, heard);
    this.style.setProperty("--height", height);
    this.#most = most;
    if (isOtherDrawing) this.#begin(address.history);
    if (isUpToDate || !this.#history.present) this.#history.present = state;
    this.#show();
    if (isOtherDrawing) this.#board.frame();
    for (const change of delayed) this.#server.whenReady(change);
  }

  get #sketch() {
    return this.#history.present.sketch;
  }

  #begin(history) {
    this.#history = UndoHistory.named(history);
    this.#selected = null;
    this.#stopJoining();
  }

  /** What each tool does now. One that is missing is greyed out. */
  #actions() {
    const [item, history, sketch] = [this.#selected, this.#history, this.#sketch];
    const remove = (old) => (item.name ? removeVertex(old, item.name) : removeArc(old, item));
    const reverse = () => this.#change((old) => reverseArc(old, item), { select: opposite(item) });
    const tidy = (old) => ({ ...old, arranged: false });
    const hasVertices = sketch.vertices.length > 0;
    return {
      addVertex: () => this.#addVertex(null),
      addArc: hasVertices && (() => this.#toggleJoining()),
      rename: item?.name && (() => this.#rename(item.name)),
      reverse: item?.tail && reverse,
      remove: item && (() => this.#change(remove)),
      undo: history.past.length && (() => this.#travel(() => history.undo())),
      redo: history.future.length && (() => this.#travel(() => history.redo())),
      tidy: hasVertices && (() => this.#change(tidy, { keepsText: true })),
      clear: (hasVertices || history.present.typed) && (() => this.#change(emptySketch)),
    };
  }

  #run(name) {
    const action = this.#actions()[name];
    if (action) action();
  }

  #show() {
    const [state, item] = [this.#history.present, this.#selected];
    const exists = item?.name
      ? vertexNamed(state.sketch, item.name)
      : item && isAmong(item, state.sketch.arcs);
    if (!exists) this.#selected = null;
    if (this.#board.tail && !vertexNamed(state.sketch, this.#board.tail)) this.#stopJoining();
    this.#board.wouldAdd = !this.#selected && !this.#isJoining;
    this.#board.show(state.sketch, this.#selected);
    this.#text.show(state);
    this.#order.show(state.sketch, this.#selected?.name ?? this.#selected?.tail);
    const actions = this.#actions();
    for (const button of this.querySelectorAll(".bar button")) {
      button.ariaDisabled = !actions[button.dataset.action];
    }
    this.querySelector("[data-action=addArc]").ariaPressed = this.#isJoining;
    const [hint, words] = [this.querySelector(".hint"), this.#message || HINTS[this.#situation()]];
    if (hint.textContent !== words) hint.textContent = words;
    hint.classList.toggle("notable", Boolean(this.#message));
  }

  #situation() {
    if (this.#isJoining) return this.#board.tail ? "head" : "tail";
    if (this.#history.present.remarks?.[0]?.is_error) return "faulty";
    if (this.#selected) return this.#selected.name ? "vertex" : "arc";
    if (!storageLink.isSafe) return "unsafe";
    return this.#sketch.vertices.length ? "idle" : "empty";
  }

  #pick(item, at) {
    const { tail } = this.#board;
    this.#message = "";
    if (tail && (item?.name || at)) this.#join(tail, item?.name, at);
    else if (this.#isJoining && !tail && item?.name) this.#startArc(item.name);
    else if (!item && this.#board.wouldAdd) this.#addVertex(at);
    else this.#select(item);
  }

  #select(item) {
    this.#stopJoining();
    this.#selected = item;
    this.#show();
  }

  #toggleJoining() {
    if (this.#isJoining) return this.#select(this.#selected);
    this.#startArc(this.#selected?.name ?? null);
    return this.#board.focusCursor();
  }

  #startArc(tail) {
    [this.#isJoining, this.#board.tail, this.#message] = [true, tail, ""];
    this.#show();
  }

  #stopJoining() {
    [this.#isJoining, this.#board.tail, this.#message] = [false, null, ""];
  }

  /** An arc to `head`, or to a new vertex if there is none. */
  #join(tail, head, at) {
    this.#change(
      (sketch) => {
        const name = head ?? freshName(sketch);
        return addArc(head ? sketch : addVertex(sketch, name, at), { tail, head: name });
      },
      { select: null },
    );
  }

  /** A vertex that was not placed by a click is selected, so that it is seen and can be joined. */
  #addVertex(at) {
    this.#server.whenReady(() => {
      const name = freshName(this.#sketch);
      this.#change((sketch) => addVertex(sketch, name, at), { select: at ? null : { name } });
    });
  }

  #rename(name) {
    this.#server.whenReady(() => {
      if (!vertexNamed(this.#sketch, name)) return;
      this.#select({ name });
      this.#nameBox.open(name, this.#board.pointOf(name), (typed) => {
        const [before, wanted] = [this.#sketch, nameMeant(this.#sketch, name, typed)];
        if (typed === name || wanted === name) return true;
        this.#change((sketch) => renameVertex(sketch, name, wanted), { select: { name: wanted } });
        return this.#sketch !== before;
      });
    });
  }

  #change(make, { select, keepsText = false, kind } = {}) {
    this.#server.whenReady(() => {
      const before = this.#history.present;
      this.#stopJoining();
      try {
        const sketch = this.#withinLimits(make(before.sketch));
        this.#history.push(keepsText ? { ...before, sketch } : { sketch, typed: null }, kind);
        if (select !== undefined) this.#selected = select;
        if (!keepsText && before.remarks?.[0]?.is_error) {
          this.#message = "The text with the error was set aside. Undo brings it back.";
        }
        const isPlaced = sketch.arranged && sketch.vertices.every(({ at }) => at);
        this.#server.send(sketch.vertices.length > 0 && !isPlaced);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        this.#message = error.message;
      }
      this.#show();
    });
  }

  #withinLimits(sketch) {
    for (const [part, most] of Object.entries(this.#most)) {
      if (sketch[part].length > most) throw new Refusal(`A drawing holds up to ${most} ${part}.`);
    }
    return sketch;
  }

  #travel(step) {
    this.#server.whenReady(() => {
      if (!step()) return;
      this.#stopJoining();
      this.#server.send(Boolean(this.#history.present.isUnread));
      this.#show();
    });
  }

  #type(typed) {
    const { sketch, remarks } = this.#history.present;
    this.#history.push({ sketch, typed, text: typed, remarks, isUnread: true }, "typing");
    this.#server.sendTypedSoon();
    this.#stopJoining();
    this.#show();
  }

  #onKey(event) {
    if (!this.#history || !(this.contains(event.target) || event.target === document.body)) return;
    const { command, direction } = meaningOf(event);
    if (command === "escape") this.#select(this.#isJoining ? this.#selected : null);
    else if (command) this.#run(command);
    else if (direction && this.#selected?.name) this.#nudge(this.#selected.name, direction);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  #nudge(name, direction) {
    const move = (sketch) => {
      const { at = [0, 0] } = vertexNamed(sketch, name) ?? {};
      const to = at.map((value, axis) => value + NUDGE_PIXELS * direction[axis]);
      return moveVertex(sketch, name, to);
    };
    this.#change(move, { keepsText: true, kind: `nudging ${name}` });
  }
}

customElements.define("bubble-editor", BubbleEditor);
