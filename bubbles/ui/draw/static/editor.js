// <bubble-editor>: the tools, the selection, and the exchange with the server.
//
// A change on the canvas shows at once, and the server's answer adds the text, the curves and the
// lit bubble. Only the server reads text and lays out, so after those the next change waits for it.
// A state is {sketch, typed, text, remarks}, where `typed` is null unless the text is the user's.

const TYPING_MILLISECONDS = 350;
const SWITCH_MILLISECONDS = 5000;
const NUDGES = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const NUDGE_PIXELS = 12;
const KEYS = {
  v: "addVertex",
  c: "addArc",
  f2: "rename",
  r: "reverse",
  delete: "remove",
  backspace: "remove",
};
const HINTS = {
  empty: "Click anywhere to add a vertex, or type arcs in the edge list.",
  idle: "Click empty space to add a vertex. Drag one to move it, or onto another to add an arc.",
  vertex: "Drag its arrow to add an arc. Double-click to rename it.",
  arc: "Reverse or delete this arc with the buttons above.",
  tail: "Click the vertex where the arc starts. Esc cancels.",
  head: "Click the vertex where the arc ends, or empty space for a new one. Esc cancels.",
  faulty: "The picture shows the edge list as it was before the error.",
  unsafe: "This browser will not keep the drawing past a reload. Save it as a workspace.",
};
const tool = (action, label, key) =>
  `<button data-action="${action}" title="${key}">${label}</button>`;
const TEMPLATE = `
  <div class="card drawing">
    <div class="bar" role="toolbar" aria-label="Drawing tools">
      <div>${tool("addVertex", "Add vertex", "V")}${tool("addArc", "Add arc", "C")}</div>
      <div>
        ${tool("rename", "Rename", "F2")}${tool("reverse", "Reverse", "R")}
        ${tool("remove", "Delete", "Delete")}
      </div>
      <div>${tool("undo", "Undo", "Ctrl+Z")}${tool("redo", "Redo", "Ctrl+Y")}</div>
      <div>
        ${tool("tidy", "Tidy", "Lay the graph out from left to right")}
        ${tool("clear", "Clear", "Delete everything")}
      </div>
    </div>
    <p class="hint" aria-live="polite"></p>
    <div class="board" tabindex="-1">
      <bubble-canvas label="Drawing"></bubble-canvas>
      <div class="handle" title="Drag to add an arc" aria-hidden="true" hidden>
        <svg viewBox="0 0 20 20"><path d="M5 10h10M11 6l4 4-4 4"/></svg>
      </div>
      <input aria-label="Name of the vertex" maxlength="200" spellcheck="false" hidden>
    </div>
  </div>
  <div class="card text">
    <h4>Edge list <small>one arc a line: tail, then head</small></h4>
    <div class="lines">
      <pre class="gutter" aria-hidden="true"></pre>
      <textarea aria-label="Edge list" aria-describedby="editor-remark"
        wrap="off" spellcheck="false" autocapitalize="off"
        placeholder="s a&#10;s t&#10;a t&#10;# vertex: alone"></textarea>
    </div>
    <p class="remark" id="editor-remark" aria-live="polite"></p>
  </div>
  <div class="card order"><h4></h4><p></p><ol></ol></div>`;

/** The number of the last message, and the session that it went to. */
const sent = { number: 0, desk: null };

class BubbleEditor extends HTMLElement {
  #address = null;
  #most = null;
  #history = null;
  #selected = null;
  #isJoining = false;
  #message = "";
  /** Changes that wait for the server's answer, or null if they need not. */
  #waiting = null;
  #typing = null;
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
    this.#text.area.onblur = ({ relatedTarget }) => this.#leaveText(relatedTarget);
    // Streamlit has keys of its own, such as R to run the page again.
    this.onkeydown = (event) => event.stopPropagation();
    addEventListener("keydown", (event) => this.#onKey(event), options);
    addEventListener("pagehide", () => this.#sendTyped(), options);
  }

  disconnectedCallback() {
    this.#sendTyped();
    this.#listeners.abort();
  }

  /** Take the server's view of the sheet, unless a later change is still on its way there. */
  receive({ address, heard, most, height, ...state }) {
    const isNew = address.history !== this.#address?.history;
    if (isNew) this.#sendTyped();
    if (address.desk !== sent.desk) Object.assign(sent, { number: heard, desk: address.desk });
    this.style.setProperty("--height", height);
    [this.#address, this.#most] = [address, most];
    if (isNew) this.#begin();
    const isAnswer = heard >= sent.number && this.#typing === null;
    if (isAnswer || !this.#history.present) this.#history.present = state;
    const waiting = isAnswer && this.#waiting;
    if (isAnswer) this.#waiting = null;
    this.ariaBusy = !isAnswer;
    this.#show();
    if (isNew) this.#board.frame();
    for (const change of waiting || []) this.#whenReady(change);
  }

  get #sketch() {
    return this.#history.present.sketch;
  }

  #begin() {
    this.#history = UndoHistory.named(this.#address.history);
    this.#selected = this.#waiting = null;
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
      clear: (hasVertices || history.present.typed) && (() => this.#change(emptied)),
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
    if (window.bubblesKeeper.isSafe === false) return "unsafe";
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
    this.#whenReady(() => {
      const name = freshName(this.#sketch);
      this.#change((sketch) => addVertex(sketch, name, at), { select: at ? null : { name } });
    });
  }

  #rename(name) {
    this.#whenReady(() => {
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

  #whenReady(change) {
    this.#sendTyped();
    if (this.#waiting) this.#waiting.push(change);
    else change();
  }

  #change(make, { select, keepsText = false, kind } = {}) {
    this.#whenReady(() => {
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
        this.#send(sketch.vertices.length > 0 && !isPlaced);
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
    this.#whenReady(() => {
      if (!step()) return;
      this.#stopJoining();
      this.#send(Boolean(this.#history.present.isUnread));
      this.#show();
    });
  }

  #type(typed) {
    const { sketch, remarks } = this.#history.present;
    this.#history.push({ sketch, typed, text: typed, remarks, isUnread: true }, "typing");
    this.#sendTypedIn(TYPING_MILLISECONDS);
    this.ariaBusy = true;
    this.#stopJoining();
    this.#show();
  }

  /** A message would cancel a page switch under way, so after a link it goes when the page does. */
  #leaveText(next) {
    if (this.#typing !== null && next?.matches("a")) this.#sendTypedIn(SWITCH_MILLISECONDS);
    else this.#sendTyped();
  }

  #sendTypedIn(milliseconds) {
    clearTimeout(this.#typing);
    this.#typing = setTimeout(() => this.#sendTyped(), milliseconds);
  }

  #sendTyped() {
    if (this.#typing === null) return;
    clearTimeout(this.#typing);
    this.#typing = null;
    this.#send(true);
  }

  #send(needsAnswer) {
    const { sketch, typed } = this.#history.present;
    if (needsAnswer) this.#waiting ??= [];
    this.ariaBusy = true;
    window.bubblesKeeper.post({
      ...this.#address,
      number: ++sent.number,
      sketch: bare(sketch),
      typed,
    });
  }

  #onKey(event) {
    const { target, shiftKey } = event;
    const isOurs = this.contains(target) || target === document.body;
    if (!isOurs || !this.#history || target.matches("input") || event.altKey) return;
    const key = event.key.toLowerCase();
    const nudge = shiftKey && this.#selected?.name && NUDGES[event.key];
    if (event.ctrlKey || event.metaKey) {
      if (key !== "z" && key !== "y") return;
      this.#run(key === "z" && !shiftKey ? "undo" : "redo");
    } else if (target.matches("textarea, body")) {
      return;
    } else if (nudge) {
      this.#nudge(this.#selected.name, nudge);
    } else if (key === "escape") {
      this.#select(this.#isJoining ? this.#selected : null);
    } else if (Object.hasOwn(KEYS, key)) {
      this.#run(KEYS[key]);
    } else {
      return;
    }
    event.preventDefault();
    event.stopPropagation();
  }

  #nudge(name, direction) {
    const move = (sketch) => {
      const { at = [0, 0] } = vertexNamed(sketch, name) ?? {};
      return moveVertex(
        sketch,
        name,
        at.map((value, axis) => value + NUDGE_PIXELS * direction[axis]),
      );
    };
    this.#change(move, { keepsText: true, kind: `nudging ${name}` });
  }
}

if (!customElements.get("bubble-editor")) customElements.define("bubble-editor", BubbleEditor);

export default function () {}
