// The sketch on the canvas, and what the pointer does to it.
//
// `listener` is told of pick(item, at), start(tail), join(tail, head, at), move(name, at) and
// open(name). An item is {name} for a vertex, {tail, head} for an arc, and null for empty ground.

import {
  arcsFrom,
  emptySketch,
  freshName,
  isAmong,
  isSameArc,
  moveVertex,
  opposite,
  vertexNamed,
} from "./sketch.js";

const RADIUS = 17;
const CLICK_PIXELS = 5;
const NEAR_MISS = 14;
const HANDLE_GAP = 13;
const HANDLE_REACH = 30;
const ROOMY_SCALE = 1.3;
// A drawing that is smaller than this needs all of the board to be read.
const TIGHT_SCALE = 0.6;

/** The server measures names. Until it has, this is a guess. */
function widthOf({ width, name }) {
  return width ?? Math.max(2 * RADIUS, 8.4 * Math.min(name.length, 24) + 16);
}

/** A straight curve from one vertex to another. */
function straightCurve(tail, head) {
  const [dx, dy] = [head.at[0] - tail.at[0], head.at[1] - tail.at[1]];
  const length = Math.hypot(dx, dy) || 1;
  const inRadii = (end) => Math.hypot((2 * dx) / widthOf(end), dy / RADIUS) || 1;
  const rim = (end) => 3 + length / inRadii(end);
  const along = (far) => [tail.at[0] + (dx * far) / length, tail.at[1] + (dy * far) / length];
  const [start, tip] = [rim(tail), length - rim(head)];
  return [start, start, tip - 9, tip - 9, tip].map(along);
}

export class Board {
  /** The vertex from which an arc is being drawn. */
  tail = null;
  /** Whether a click on empty ground would add a vertex. */
  wouldAdd = true;

  #sketch = emptySketch();
  #selected = null;
  #numbers = new Map();
  #pointer = null;
  #near = null;
  #press = null;
  #isPreviewDue = false;
  #byKeyboard = false;

  constructor(root, listener) {
    this.root = root;
    this.listener = listener;
    this.canvas = root.querySelector("bubble-canvas");
    this.handle = root.querySelector(".handle");
    this.canvas.overlay = (pen, painter) => this.#paint(pen, painter);
    this.canvas.addEventListener("pick", ({ detail }) => {
      if (this.#byKeyboard) listener.pick(this.#itemOf(detail), null);
    });
    const on = (type, handler) => root.addEventListener(type, handler, { capture: true });
    on("keydown", () => (this.#byKeyboard = true));
    on("pointerdown", (event) => this.#down(event));
    on("pointermove", (event) => this.#moved(event));
    on("pointerup", (event) => this.#up(event));
    on("pointercancel", () => this.#release());
    on("dblclick", (event) => this.#doubleClick(event));
    root.addEventListener("pointerleave", () => this.#track(null));
    new ResizeObserver(() => this.frame()).observe(root);
  }

  show(sketch, selected) {
    const layout = ({ vertices }) => vertices.map(({ at }) => at).join();
    const [isRelaid, wasInView] = [layout(sketch) !== layout(this.#sketch), this.#isInView()];
    [this.#sketch, this.#selected] = [sketch, selected];
    if (this.#press?.isDrag) return;
    this.#draw(sketch);
    if (!isRelaid) return;
    // A user who has zoomed in on a part keeps that view.
    if (!sketch.arranged || (wasInView && !this.#isInView())) this.frame();
    else if (selected?.name) this.canvas.reveal([this.#numbers.get(selected.name)]);
  }

  /** Show everything, with room around it to draw in. */
  frame() {
    const { network } = this.canvas;
    if (!network) return;
    this.canvas.fit();
    if (network.getScale() < TIGHT_SCALE) return;
    network.moveTo({ scale: Math.min(ROOMY_SCALE, 0.9 * network.getScale()) });
  }

  /** Where a vertex lies in the window. */
  pointOf(name) {
    return this.canvas.pointOf(this.#numbers.get(name));
  }

  /** Give the keyboard to the canvas's own cursor. */
  focusCursor() {
    this.#stage.focus();
  }

  get #stage() {
    return this.canvas.shadowRoot.querySelector("[role=application]");
  }

  #draw(sketch) {
    const vertices = sketch.vertices.filter(({ at }) => at);
    this.#numbers = new Map(vertices.map(({ name }, id) => [name, id]));
    const scene = {
      vertices: vertices.map((vertex, id) => this.#vertexShown(vertex, id)),
      arcs: this.#arcsShown(sketch),
      legend: sketch.legend,
    };
    this.canvas.show(scene, { keepView: true });
  }

  #isInView() {
    const { left, right, top, bottom } = this.#stage.getBoundingClientRect();
    const inside = ({ x, y }) => x > left && x < right && y > top && y < bottom;
    return [...this.#numbers.keys()].every((name) => inside(this.pointOf(name)));
  }

  #vertexShown(vertex, id) {
    const { name, label = name, tooltip, at, style = "", height = 2 * RADIUS } = vertex;
    const mark = this.#selected?.name === name ? " current" : "";
    const [x, y] = at;
    return { id, label, tooltip, x, y, width: widthOf(vertex), height, style: style + mark };
  }

  /** An arc is straight until the server has routed it. Those of the selected tail are numbered. */
  #arcsShown(sketch) {
    const selected = this.#selected;
    const numbered = selected ? arcsFrom(sketch, selected.name ?? selected.tail) : [];
    return sketch.arcs.map((arc) => {
      const ends = () => [arc.tail, arc.head].map((name) => vertexNamed(sketch, name));
      const curve =
        arc.curve ?? (isAmong(opposite(arc), sketch.arcs) ? [] : straightCurve(...ends()));
      return {
        tail: this.#numbers.get(arc.tail),
        head: this.#numbers.get(arc.head),
        curve: curve.length ? curve : undefined,
        style: (arc.style ?? "") + (selected && isSameArc(arc, selected) ? " current" : ""),
        label: numbered.length > 1 && numbered.includes(arc) ? `${numbered.indexOf(arc) + 1}` : "",
      };
    });
  }

  #itemOf({ vertex, arc }) {
    const names = [...this.#numbers.keys()];
    if (arc) return { tail: names[arc[0]], head: names[arc[1]] };
    return vertex === null ? null : { name: names[vertex] };
  }

  /** The nearest vertex within `reach` of a point. A dragged vertex counts where it started. */
  #vertexAt([x, y], reach, excluded) {
    const gap = ({ at, ...vertex }) =>
      Math.hypot(Math.max(0, Math.abs(at[0] - x) - widthOf(vertex) / 2 + RADIUS), at[1] - y) -
      RADIUS;
    const near = this.#sketch.vertices.filter(
      (v) => v.at && v.name !== excluded && gap(v) <= reach,
    );
    return near.sort((one, other) => gap(one) - gap(other))[0];
  }

  #track(event) {
    const found = event && this.canvas.at(event.clientX, event.clientY);
    const at = found && [Math.round(found.x), Math.round(found.y)];
    const near = at && this.#vertexAt(at, HANDLE_REACH / this.canvas.network.getScale());
    this.#pointer = found && { at, item: this.#itemOf(found) };
    if (event?.target !== this.handle) this.#near = near?.name ?? null;
    if (this.#isPreviewDue) return;
    this.#isPreviewDue = true;
    requestAnimationFrame(() => {
      this.#isPreviewDue = false;
      if (!this.#press?.isDrag) this.canvas.redraw();
    });
  }

  #isOnStage(event) {
    return event.composedPath().includes(this.#stage);
  }

  #down(event) {
    this.#byKeyboard = false;
    const onHandle = event.target === this.handle;
    if (!event.isPrimary) this.#release();
    if (event.button || !event.isPrimary || !(onHandle || this.#isOnStage(event))) return;
    const handleOwner = this.#handleOwner();
    this.#track(event);
    const { at, item } = this.#pointer;
    const vertex = onHandle ? handleOwner : vertexNamed(this.#sketch, item?.name);
    const joins = onHandle || (event.shiftKey && !this.tail);
    this.#press = { x: event.clientX, y: event.clientY, at, item, vertex, joins };
    this.root.focus({ preventScroll: true });
    if (!vertex) return; // vis-network pans.
    event.stopPropagation();
    event.preventDefault();
    this.root.setPointerCapture(event.pointerId);
  }

  #moved(event) {
    const press = this.#press;
    const isOurs = press || event.target === this.handle || this.#isOnStage(event);
    this.#track(isOurs ? event : null);
    if (!press) return;
    press.hasMoved ||= Math.hypot(event.clientX - press.x, event.clientY - press.y) > CLICK_PIXELS;
    if (!press.hasMoved || !press.vertex) return;
    press.isDrag = true;
    const { name, at: home } = press.vertex;
    // Held over another vertex, a dragged one returns to its place and offers an arc instead.
    this.tail = press.joins || this.#vertexAt(this.#pointer.at, 2, name) ? name : null;
    press.to = this.tail
      ? home
      : home.map((v, axis) => v + this.#pointer.at[axis] - press.at[axis]);
    press.frame ??= requestAnimationFrame(() => {
      press.frame = null;
      this.#draw(this.tail ? this.#sketch : moveVertex(this.#sketch, name, press.to));
    });
  }

  #up(event) {
    const press = this.#press;
    if (!press) return;
    const [tail, { at }] = [this.tail, this.#pointer ?? press];
    const isInside = this.root.contains(document.elementFromPoint(event.clientX, event.clientY));
    this.#release();
    if (press.isDrag && !isInside) return;
    if (press.isDrag && tail) this.listener.join(tail, this.#vertexAt(at, NEAR_MISS)?.name, at);
    else if (press.isDrag) this.listener.move(press.vertex.name, press.to);
    else if (press.joins && press.vertex) this.listener.start(press.vertex.name);
    else if (!press.hasMoved) this.#click(press);
    this.#track(event.pointerType === "touch" ? null : event);
  }

  /** A click that just misses a vertex, or that ends an arc on it, means that vertex. */
  #click({ item, at }) {
    const missed = (this.tail || !item) && this.#vertexAt(at, NEAR_MISS);
    this.listener.pick(missed ? { name: missed.name } : item, at);
  }

  /** End a press. A dragged vertex returns to its place, since only the listener changes the sketch. */
  #release() {
    const press = this.#press;
    this.#press = null;
    if (!press?.isDrag) return;
    this.tail = null;
    cancelAnimationFrame(press.frame);
    this.#draw(this.#sketch);
  }

  #doubleClick(event) {
    if (event.target !== this.root && !this.#isOnStage(event)) return;
    const item = this.#itemOf(this.canvas.at(event.clientX, event.clientY));
    if (item?.name) this.listener.open(item.name);
  }

  #handleOwner() {
    const vertex = vertexNamed(this.#sketch, this.#near ?? this.#selected?.name);
    return vertex?.at && this.#numbers.has(vertex.name) ? vertex : undefined;
  }

  /** A preview of what a click or a drop would make. */
  #paint(pen, painter) {
    this.#placeHandle();
    const tail = vertexNamed(this.#sketch, this.tail);
    const ringed = this.canvas.vertices.get(this.#numbers.get(this.tail));
    if (ringed) painter.emphasis(pen, ringed, true);
    if (!this.#pointer) return;
    const { at, item } = this.#pointer;
    const head = this.#vertexAt(at, NEAR_MISS);
    const isFree = tail ? !head : this.wouldAdd && !item && !this.#near && !this.#press;
    const ghost = { name: freshName(this.#sketch), at };
    if (isFree) {
      const shown = { label: ghost.name, x: at[0], y: at[1], width: widthOf(ghost) };
      painter.vertex(pen, { ...shown, style: "artificial aside" });
    }
    if (tail?.at && head !== tail) {
      painter.arc(pen, { curve: straightCurve(tail, head ?? ghost), style: "tree nontree" });
    }
  }

  #placeHandle() {
    const vertex = this.tail || this.#press?.hasMoved ? undefined : this.#handleOwner();
    this.handle.hidden = !vertex;
    if (!vertex) return;
    const [{ x, y }, { left, top }] = [
      this.pointOf(vertex.name),
      this.root.getBoundingClientRect(),
    ];
    const reach = (widthOf(vertex) / 2) * this.canvas.network.getScale() + HANDLE_GAP;
    this.handle.style.translate = `${x - left + reach}px ${y - top}px`;
  }
}
