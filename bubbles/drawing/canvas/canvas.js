// <bubble-canvas>: shows a scene. vis-network pans, zooms and drags; the painter draws, and the
// camera chooses the view.
//
// Events, each with a `detail`: "pick" and "open" (a click and a double click) give
// {vertex, arc, x, y, shift}, where `vertex` is an id, `arc` is [tail, head], and both are null on
// empty ground; "move" gives {vertex, x, y} after a drag; "theme" gives "light" or "dark".

import { Network } from "vis-network";
import STYLESHEET from "python:bubbles.drawing.canvas.stylesheet";
import { Camera } from "./camera.js";
import { cursorAfter } from "./cursor.js";
import { VERTEX_HEIGHT, boundsOf, bow, itemAt, midpoint } from "./geometry.js";
import { NAME_SIZE, Painter } from "./painter.js";
import { MOST_PATCHES, extentOf, repaintPatches } from "./patches.js";
import { CanvasPen, SvgPen } from "./pens.js";
import { pngFile, svgText } from "./sheets.js";

const HELP =
  "Arrow keys or N move between vertices, A goes through a vertex's arcs, Enter picks. " +
  "Plus and minus zoom, and 0 shows everything.";
const TEMPLATE = `
  <style>${STYLESHEET}</style>
  <div class="stage" tabindex="0" role="application" aria-description="${HELP}"></div>
  <div class="tools">
    <button data-key="+" aria-label="Zoom in" title="Zoom in">+</button>
    <button data-key="-" aria-label="Zoom out" title="Zoom out">−</button>
    <button data-key="0" aria-label="Fit everything" title="Show everything">Fit</button>
  </div>
  <div class="foot" part="foot"><ul class="legend" part="legend" aria-label="Legend"></ul><p class="notice"></p><p class="cropped" hidden></p></div>
  <div class="tooltip" hidden></div>
  <div class="spoken" aria-live="polite"></div>`;

// In a view that is zoomed out, names grow within their vertices to keep this many pixels.
const READABLE_NAME = 12;
const LARGEST_NAME = 21;

const arcKey = ({ tail, head }) => `${tail}>${head}`;

class BubbleCanvas extends HTMLElement {
  /** The vis-network instance, while the element is in a document. */
  network = null;
  /** What is drawn, by id and by "tail>head". */
  vertices = new Map();
  arcs = new Map();
  /** Called with (pen, painter) after each frame, to draw on top in the scene's coordinates. */
  overlay = null;
  theme = "light";
  /** How far a fit may enlarge a small scene. */
  largestFit = 1.7;
  /** With a scale here, a scene too large for it is shown in part, around what `follow` names. */
  leastScale = 0;

  #scene = { vertices: [], arcs: [] };
  #arrows = [];
  #overlaid = false;
  #painter = new Painter("light");
  #geometry = null;
  #hovered = null;
  #cursor = null;
  #keyboard = false;
  #camera;
  #resizes = new ResizeObserver(() => this.#camera.resize(this.#scene.focus));

  constructor() {
    super();
    this.attachShadow({ mode: "open" }).innerHTML = TEMPLATE;
    const stage = this.#part("stage");
    this.#camera = new Camera(this, stage, (ids) => this.#bounds(ids));
    stage.addEventListener("keydown", (event) => this.#onKey(event));
    stage.addEventListener("focus", () => this.#setKeyboard(stage.matches(":focus-visible")));
    stage.addEventListener("blur", () => this.#setKeyboard(false));
    stage.addEventListener("pointerdown", () => this.#setKeyboard(false));
    stage.addEventListener("pointermove", (event) => this.#hover(event));
    stage.addEventListener("pointerleave", () => this.#hover(null));
    this.#part("tools").addEventListener("click", ({ target }) => {
      this.#camera.zoom(target.dataset.key);
    });
    // The page's text colour tells its theme, and a transition tells when that changes.
    this.#part("spoken").addEventListener("transitionend", () => this.#adoptTheme());
  }

  connectedCallback() {
    this.network = new Network(
      this.#part("stage"),
      {},
      {
        autoResize: false,
        physics: false,
        layout: { improvedLayout: false },
        interaction: { dragNodes: this.movable, zoomSpeed: 0.6 },
        nodes: { shape: "custom", ctxRenderer: ({ id }) => this.#handleOf(id) },
      },
    );
    this.#part("vis-network").removeAttribute("tabindex");
    this.network.on("beforeDrawing", (context) => this.#paint(context));
    this.network.on("afterDrawing", () => this.#sayIfCropped());
    this.network.on("click", (click) => this.#report("pick", click));
    this.network.on("doubleClick", (click) => this.#report("open", click));
    this.network.on("zoom", () => (this.#camera.isHeld = true));
    this.network.on("dragStart", () => (this.#camera.isHeld = true));
    this.network.on("dragEnd", ({ nodes }) => this.#dropped(nodes[0]));
    this.#resizes.observe(this.#part("stage"));
    this.#geometry = null;
    this.#adoptTheme();
    this.show(this.#scene);
    document.fonts.ready.then(() => this.redraw());
  }

  disconnectedCallback() {
    this.#resizes.disconnect();
    this.network.destroy();
    this.network = null;
  }

  /** Show `Scene.to_json()`. The view stays while the layout does, and always with `keepView`. */
  show(scene, { keepView = false } = {}) {
    const refocused = String(scene.focus) !== String(this.#scene.focus);
    const geometry = scene.vertices.map(({ id, x, y }) => [id, x, y]).join(";");
    const relaid = geometry !== this.#geometry;
    this.#scene = scene;
    this.#painter = new Painter(this.theme, scene.looks);
    const round = { width: VERTEX_HEIGHT, height: VERTEX_HEIGHT };
    const vertices = scene.vertices.map((v) => ({ ...round, ...v, given: v }));
    this.vertices = new Map(vertices.map((vertex) => [vertex.id, vertex]));
    this.arcs = new Map(this.#drawable(scene.arcs).map((arc) => [arcKey(arc), arc]));
    this.#arrows = [];
    this.#hover(null);
    this.#cursor &&= this.vertices.get(this.#cursor.id) ?? this.arcs.get(arcKey(this.#cursor));
    this.#showFoot();
    if (!this.network) return;
    this.#geometry = geometry;
    if (relaid) {
      const { nodes } = this.network.body.data;
      nodes.clear();
      nodes.add(vertices.map(({ id, x, y }) => ({ id, x, y })));
      this.redraw(); // A handle learns its size by being drawn, and uses it once refreshed.
      for (const handle of Object.values(this.network.body.nodes)) handle.needsRefresh();
    }
    if (keepView) this.#camera.isHeld = true;
    else if (relaid) this.#camera.frame(scene.focus);
    else if (refocused) this.reveal(scene.focus ?? []);
    this.redraw();
  }

  /** Lay styles over the scene's own, in place of those laid before, and paint at once. */
  restyle({ vertices = {}, arcs = {}, notes = {}, labels = {}, arrows = [] } = {}) {
    const over = ({ style = "" }, more) => (more ? `${style} ${more}` : style);
    const patches = [];
    const update = (item, style, field, text = item.given[field]) => {
      if ((item.style ?? "") === style && item[field] === text) return;
      if (item[field] !== text) patches.push(extentOf(item));
      patches.push(extentOf(Object.assign(item, { style, [field]: text })));
    };
    for (const [id, v] of this.vertices) update(v, over(v.given, vertices[id]), "note", notes[id]);
    for (const [key, a] of this.arcs) update(a, over(a.given, arcs[key]), "label", labels[key]);
    const isPlain = !this.#overlaid && !this.overlay && !this.#arrows.length && !arrows.length;
    this.#arrows = this.#drawable(arrows);
    if (!this.network || !isPlain || patches.length > MOST_PATCHES) this.redraw();
    else repaintPatches(this.network, patches, (context, touches) => this.#paint(context, touches));
  }

  redraw() {
    this.network?.redraw();
  }

  /** Whether the scene is itself only a part of something. */
  get isPart() {
    return Boolean(this.#scene.notice);
  }

  /** The size of names in the scene's own units. */
  get nameSize() {
    return Math.max(this.#readableSize, NAME_SIZE);
  }

  get #readableSize() {
    const pixels = NAME_SIZE * this.leastScale || READABLE_NAME;
    return Math.min(pixels / this.network.getScale(), LARGEST_NAME);
  }

  get legendHeight() {
    return this.#part("legend").offsetHeight;
  }

  /** Whether vertices can be dragged. */
  get movable() {
    return this.hasAttribute("movable");
  }

  set movable(value) {
    this.toggleAttribute("movable", value);
    this.network?.setOptions({ interaction: { dragNodes: value } });
  }

  /** Fill the view with these vertices, or with everything. */
  fit(ids) {
    this.#camera.fit(ids);
  }

  /** Bring these vertices into view, moving only if some are outside it. */
  reveal(ids) {
    this.#camera.reveal(ids);
  }

  /** Keep the first of these vertices in view, and as many of the others as fit, at one scale. */
  follow(ids) {
    this.#camera.follow(ids);
  }

  /** What lies under a point of the window, as in a "pick" event. */
  at(clientX, clientY) {
    const { left, top } = this.#part("stage").getBoundingClientRect();
    const point = this.network.DOMtoCanvas({ x: clientX - left, y: clientY - top });
    return this.#detail(this.#itemAt(point), point);
  }

  /** Where a vertex, or the middle of an arc, lies in the window. */
  pointOf(tail, head) {
    const arc = head === undefined ? null : this.arcs.get(arcKey({ tail, head }));
    const { x, y } = this.#onStage(arc ?? this.vertices.get(tail));
    const { left, top } = this.#part("stage").getBoundingClientRect();
    return { x: left + x, y: top + y };
  }

  /** The picture as it is styled now, as SVG text, perhaps with a sentence beneath it. */
  toSVG(sentence = "") {
    return svgText(this.#painter, { ...this.#contents(), sentence });
  }

  /** The same as a promise of a PNG file. */
  toPNG(sentence = "") {
    return pngFile(this.#painter, { ...this.#contents(), sentence });
  }

  #part(name) {
    return this.shadowRoot.querySelector(`.${name}`);
  }

  #emit(type, detail) {
    this.dispatchEvent(new CustomEvent(type, { detail }));
  }

  #drawable(arcs) {
    return arcs
      .filter(({ tail, head }) => this.vertices.has(tail) && this.vertices.has(head))
      .map((arc) => ({ ...arc, given: arc, curve: arc.curve ?? this.#bow(arc) }));
  }

  #bow({ tail, head }) {
    return bow(this.vertices.get(tail), this.vertices.get(head));
  }

  #contents() {
    const { captions = [], legend = [], notice = "" } = this.#scene;
    const arcs = [...this.arcs.values(), ...this.#arrows];
    return { vertices: [...this.vertices.values()], arcs, captions, legend, notice };
  }

  #visible(items) {
    return [...items.values()].filter(({ style }) => this.#painter.look(style).opacity);
  }

  /** vis-network's nodes are unpainted handles, of the vertices' sizes. */
  #handleOf(id) {
    const { width = VERTEX_HEIGHT, height = VERTEX_HEIGHT } = this.vertices.get(id) ?? {};
    return { drawNode() {}, nodeDimensions: { width, height } };
  }

  #paint(context, touches = () => true) {
    if (this.movable) this.#followDrag();
    context.save();
    const pen = new CanvasPen(context);
    const { vertices, arcs, captions } = this.#contents();
    if (this.#hovered) this.#painter.emphasis(pen, this.#hovered, false);
    if (this.#keyboard && this.#cursor) this.#painter.emphasis(pen, this.#cursor, true);
    const { nameSize } = this;
    // Where names are kept readable, the words around them are never smaller than a name may get.
    const leastSize = this.leastScale ? this.#readableSize : nameSize - 3;
    const touched = [vertices.filter(touches), arcs.filter(touches)];
    this.#painter.picture(pen, ...touched, captions, leastSize, nameSize);
    this.#overlaid = this.overlay !== null;
    this.overlay?.(pen, this.#painter);
    context.restore();
  }

  #sayIfCropped() {
    const { clientWidth, clientHeight } = this.network.canvas.frame.canvas;
    const isOutside = (vertex) => {
      const { x, y } = this.#onStage(vertex);
      return x < 0 || y < 0 || x > clientWidth || y > clientHeight;
    };
    const outside = this.#visible(this.vertices).filter(isOutside).length;
    const label = this.#part("cropped");
    const text = outside && clientWidth ? `Cropped: ${outside} more out of view` : "";
    if (label.textContent === text) return;
    label.textContent = text;
    label.hidden = !text;
  }

  #followDrag() {
    for (const [id, vertex] of this.vertices) {
      const { x, y } = this.network.body.nodes[id] ?? vertex;
      if (Math.abs(x - vertex.x) < 1 && Math.abs(y - vertex.y) < 1) continue;
      Object.assign(vertex, { x, y, paths: null });
      for (const arc of this.#contents().arcs) {
        if (arc.tail !== id && arc.head !== id) continue;
        Object.assign(arc, { curve: this.#bow(arc), paths: null });
      }
    }
  }

  #dropped(id) {
    if (!this.movable || !this.vertices.has(id)) return;
    this.#followDrag();
    this.#geometry = null;
    const { x, y } = this.vertices.get(id);
    this.#emit("move", { vertex: id, x, y });
  }

  #showFoot() {
    const { legend, notice, vertices, arcs } = this.#contents();
    const items = legend.map((entry) => {
      const pen = new SvgPen({ left: -2, top: -10, width: 31, height: 20 });
      this.#painter.glyph(pen, entry, 0, 0);
      const item = document.createElement("li");
      item.append(pen.root, entry.text);
      return item;
    });
    this.#part("legend").replaceChildren(...items);
    this.#part("notice").textContent = notice;
    const name = this.getAttribute("label") ?? "Graph";
    this.#part("stage").ariaLabel = `${name}: ${vertices.length} vertices, ${arcs.length} arcs`;
  }

  #adoptTheme() {
    const [red, green, blue] = getComputedStyle(this)
      .color.match(/[\d.]+/g)
      .map(Number);
    this.theme = red + green + blue > 384 ? "dark" : "light";
    this.#painter = new Painter(this.theme, this.#scene.looks);
    for (const name of ["paper", "panel", "rule", "muted"]) {
      this.style.setProperty(`--${name}`, this.#painter.colours[name]);
    }
    this.#showFoot();
    this.redraw();
    this.#emit("theme", this.theme);
  }

  #bounds(ids) {
    const { vertices, arcs, captions } = this.#contents();
    const chosen = ids?.map((id) => this.vertices.get(id)).filter(Boolean);
    return chosen?.length ? boundsOf(chosen) : boundsOf(vertices, arcs, captions);
  }

  #itemAt(point) {
    const [vertices, arcs] = [this.#visible(this.vertices), this.#visible(this.arcs)];
    return itemAt(point, vertices, arcs, 8 / this.network.getScale());
  }

  #detail(item, { x, y }, shift = false) {
    const arc = item?.curve ? [item.tail, item.head] : null;
    return { vertex: item && !arc ? item.id : null, arc, x, y, shift };
  }

  #report(type, { pointer, event }) {
    const point = pointer.canvas;
    this.#emit(type, this.#detail(this.#itemAt(point), point, event.srcEvent.shiftKey));
  }

  #onStage(item) {
    const [x, y] = item.curve ? midpoint(item.curve) : [item.x, item.y];
    return this.network.canvasToDOM({ x, y });
  }

  #describe(item) {
    if (item.tooltip) return item.tooltip;
    const name = (id) => this.vertices.get(id).label;
    return item.curve ? `${name(item.tail)} → ${name(item.head)}` : item.label;
  }

  #hover(event) {
    const found = event && !event.buttons ? this.at(event.clientX, event.clientY) : null;
    const item = found ? this.#itemAt(found) : null;
    if (item === this.#hovered) return;
    this.#hovered = item;
    this.#part("stage").classList.toggle("pointing", Boolean(item));
    const tooltip = this.#part("tooltip");
    tooltip.hidden = !item || !this.#describe(item);
    if (item) {
      tooltip.textContent = this.#describe(item);
      const { x, y } = this.#onStage(item);
      const [gap, room] = [24 * this.network.getScale() + 4, this.getBoundingClientRect()];
      const { offsetWidth: width, offsetHeight: height } = tooltip;
      tooltip.style.left = `${Math.max(4, Math.min(x - width / 2, room.width - width - 4))}px`;
      tooltip.style.top = `${y + gap + height < room.height ? y + gap : y - gap - height}px`;
    }
    this.redraw();
  }

  #setKeyboard(active) {
    if (active === this.#keyboard) return;
    this.#keyboard = active;
    if (active) this.#moveCursor(this.#cursor ?? this.#visible(this.vertices)[0]);
    this.redraw();
  }

  #moveCursor(item) {
    this.#cursor = item;
    if (!item) return;
    const names = item.style?.split(" ") ?? [];
    const states = this.#contents().legend.filter(({ style }) => names.includes(style));
    const words = [this.#describe(item), item.note, ...states.map(({ text }) => text)];
    this.#part("spoken").textContent = words.filter(Boolean).join(", ");
    this.reveal([item.curve ? item.head : item.id]);
    this.redraw();
  }

  /** Keys belong to the page, unless the focus came here by keyboard. */
  #onKey(event) {
    if (!this.#keyboard || event.ctrlKey || event.metaKey || event.altKey) return;
    const [vertices, arcs] = [this.#visible(this.vertices), this.#visible(this.arcs)];
    const next = cursorAfter(event.key, this.#cursor, vertices, arcs);
    if (next) {
      this.#moveCursor(next);
    } else if (event.key === "Enter" && this.#cursor) {
      const point = this.network.DOMtoCanvas(this.#onStage(this.#cursor));
      this.#emit("pick", this.#detail(this.#cursor, point, event.shiftKey));
    } else if (!this.#camera.zoom(event.key)) {
      return;
    }
    event.preventDefault();
    event.stopPropagation();
  }
}

customElements.define("bubble-canvas", BubbleCanvas);
