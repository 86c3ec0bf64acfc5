// <bubble-map>: shows the map of a whole graph, from the layers of layers.py.
//
// Events, each with a `detail`: "pick" and "open" (a click and a double click) give {segment},
// {area: [entrance, exit]} or, on empty ground, {}. "view" gives {x, y, width} in the map's units,
// or {} for the whole map, once a move has ended. "coverage" gives the slider's threshold.
// While segments are being chosen, "choose" gives all of them, in place of "pick".

import STYLESHEET from "python:bubbles.map.stylesheet";
import { PALETTE } from "../../drawing/canvas/palette.js";
import { clamped } from "../../drawing/static/numbers.js";
import { areaAt, beadAt, markedAreas, measureAreas } from "./areas.js";
import { describeArea, describeSegment, legendItems, scaleBar } from "./captions.js";
import { Choice } from "./choosing.js";
import { followGestures } from "./gestures.js";
import { unpack } from "./layers.js";
import { measureLights } from "./lights.js";
import { Pen } from "./pen.js";
import { Screen } from "./screen.js";
import { Shape } from "./shape.js";
import { CoverageSlider, levelOf } from "./slider.js";
import { View } from "./view.js";

const HELP =
  "Arrow keys pan, plus and minus zoom, and 0 shows everything. " +
  "Enter picks what is nearest to the middle.";
const TEMPLATE = `
  <style>${STYLESHEET}</style>
  <div class="frame">
    <canvas class="stage" tabindex="0" role="application" aria-description="${HELP}"></canvas>
    <canvas class="inset" hidden aria-hidden="true"></canvas>
    <div class="box" hidden></div>
    <div class="scale" hidden></div>
    <div class="tooltip" hidden></div>
  </div>
  <div class="foot">
    <ul class="legend" aria-label="Legend"></ul>
    <div class="tools">
      <button data-key="+" aria-label="Zoom in" title="Zoom in">+</button>
      <button data-key="-" aria-label="Zoom out" title="Zoom out">−</button>
      <button data-key="0" aria-label="Fit everything" title="Show everything">Fit</button>
    </div>
  </div>
  <div class="slider" hidden></div>
  <div class="spoken" aria-live="polite"></div>`;
const MARGIN = 18;
// Pixels a unit: at most when the view is fitted to something, and at most without bases to read.
const LARGEST_FIT = 26;
const LARGEST_SCALE = 120;
const PIXELS_A_BASE = 24;
// A click meets what lies within this many pixels.
const REACH = 7;
const FLIGHT_MILLISECONDS = 450;
const REST_MILLISECONDS = 400;
const INSET_WIDTH = 150;
const PREPARED = {
  superbubbles: measureAreas,
  sites: (layer, shape) => (layer.kind ? measureAreas(layer, shape) : null),
  lights: measureLights,
  paths: measureLights,
  genes: measureLights,
};

class BubbleMap extends HTMLElement {
  /** What is painted. Each change replaces the object, and that tells the screen to paint anew. */
  content = { lights: [], leastCoverage: 0, level: 0, theme: "light" };
  view = null;
  /** Whether the canvas shows the present content and view, sharply. */
  isSettled = false;

  #layers = {};
  #prepared = {};
  #settings = {};
  #loading = Promise.resolve();
  #awaited = 0;
  #wholeView = null;
  #flight = null;
  /** What the last click met, and what is outlined until the next lights arrive. */
  #picked = null;
  #marked = null;
  #choice = new Choice();
  #frameRequest = 0;
  #restTimer = 0;
  #screen;
  #slider;
  #resizes = new ResizeObserver(() => this.#fitToStage());
  #probe = document.createElement("canvas").getContext("2d");

  constructor() {
    super();
    this.attachShadow({ mode: "open" }).innerHTML = TEMPLATE;
    this.#screen = new Screen(this.#part("stage"));
    this.#slider = new CoverageSlider(this.#part("slider"), (leastCoverage, isLetGo) => {
      this.#change({ leastCoverage });
      if (isLetGo) this.#report("coverage", leastCoverage);
    });
    followGestures(this.#part("stage"), {
      pan: (dx, dy) => this.#moveTo(this.view?.panned(dx, dy)),
      zoom: (factor, x, y) => this.#moveTo(this.#zoomed(factor, x, y)),
      hover: (x, y) => this.#hover(x, y),
      pick: (x, y) => this.#pick("pick", this.#itemAt(x, y)),
      open: (x, y) => this.#open(x, y),
      press: (key) => this.#press(key),
      drawsBoxes: () => Boolean(this.view && this.#settings.choosing),
      stretchBox: (box) => this.#stretchBox(box),
      takeBox: (box) => this.#takeBox(box),
    });
    this.#part("tools").addEventListener("click", ({ target }) => this.#press(target.dataset.key));
    this.#part("inset").addEventListener("click", (event) => this.#jump(event));
    // The page's text colour tells its theme, and a transition tells when that changes.
    this.#part("spoken").addEventListener("transitionend", () => this.#adoptTheme());
  }

  connectedCallback() {
    this.#resizes.observe(this.#part("frame"));
    this.#adoptTheme();
    document.fonts.ready.then(() => this.#change({}));
  }

  disconnectedCallback() {
    this.#resizes.disconnect();
  }

  /** Take one packed layer, in any order. */
  load(bytes) {
    this.isSettled = false;
    this.#awaited++;
    this.#loading = this.#loading.then(async () => {
      const unpacked = await unpack(bytes);
      this.#awaited--;
      this.#layers[unpacked.layer] = unpacked;
      this.#prepare(unpacked.layer);
    });
    return this.#loading;
  }

  /**
   * `label` names the map, and `leastCoverage` sets the slider. `view` is where the map opens.
   * `aim` is {box, turn}: the view flies to that box at each new turn.
   * `choosing` is {segments, turn}: clicks and drags choose segments, starting from those at each
   * new turn. With `onlySegments`, a click never meets an area.
   */
  configure(settings) {
    const old = this.#settings;
    this.#settings = settings;
    this.#part("stage").ariaLabel = `Map of ${settings.label}`;
    if (settings.leastCoverage !== old.leastCoverage) {
      this.#change({ leastCoverage: settings.leastCoverage ?? 0 });
    }
    if (settings.aim && settings.aim.turn !== old.aim?.turn) this.#aim();
    this.#part("stage").classList.toggle("choosing", Boolean(settings.choosing));
    if (settings.choosing?.turn !== old.choosing?.turn) {
      this.#choice.replace(settings.choosing?.segments ?? []);
      this.#marked = null;
      this.#change({});
    }
  }

  /** Outline the area with these ends, and fly to it. */
  showArea(entrance, exit) {
    const areas = markedAreas(this.content);
    const area = areas?.entrance.findIndex((v, row) => v === entrance && areas.exit[row] === exit);
    if (!(area >= 0) || !this.view) return;
    this.#marked = { area, areas };
    this.#flyToBox(areas.boxes.subarray(4 * area, 4 * area + 4));
  }

  /** Where a share of the way along the segment of this name is, in the window's pixels. */
  pointOf(name, share = 0.5) {
    const { shape } = this.content;
    const segment = shape.lengths.findIndex((_, index) => shape.name(index) === name);
    const { x, y } = shape.along(segment, share);
    const { left, top } = this.#part("stage").getBoundingClientRect();
    return { x: left + this.view.screenX(x), y: top + this.view.screenY(y) };
  }

  #part(name) {
    return this.shadowRoot.querySelector(`.${name}`);
  }

  #report(type, detail) {
    this.dispatchEvent(new CustomEvent(type, { detail, bubbles: true }));
  }

  #adoptTheme() {
    const [red, green, blue] = getComputedStyle(this).color.match(/[\d.]+/g) ?? [0, 0, 0];
    const hasLightText = (Number(red) + Number(green) + Number(blue)) / 3 > 128;
    const theme = hasLightText ? "dark" : "light";
    for (const [name, colour] of Object.entries(PALETTE.colours[theme])) {
      this.style.setProperty(`--${name}`, colour);
    }
    if (theme !== this.content.theme) this.#change({ theme });
  }

  #prepare(loaded) {
    if (!this.#layers.shape) return;
    const isNewShape = loaded === "shape";
    const shape = isNewShape ? new Shape(this.#layers.shape) : this.content.shape;
    const stale = isNewShape ? Object.keys(this.#layers) : [loaded];
    for (const name of stale) {
      const layer = this.#layers[name];
      this.#prepared[name] = name in PREPARED ? PREPARED[name](layer, shape) : layer;
    }
    if (loaded === "lights") this.#marked = null;
    this.#change({ ...this.#prepared, shape });
    if (!isNewShape) return;
    this.#screen.clear();
    this.view = this.#wholeView = this.#flight = null;
    this.#fitToStage();
  }

  #change(changes) {
    const content = { ...this.content, ...changes };
    const curve = content.superbubbles?.curve;
    const { genes = [], paths = [], lights = [] } = this.#prepared;
    this.content = {
      ...content,
      level: levelOf(curve, content.leastCoverage),
      lights: [...genes, ...paths, ...lights, ...this.#choice.lights(content.shape)],
    };
    this.#slider.show(curve, content.leastCoverage);
    this.#part("legend").replaceChildren(...legendItems(this.content));
    this.#requestFrame();
  }

  #fitToStage() {
    const { clientWidth: width, clientHeight: height } = this.#part("frame");
    if (!this.content.shape || !width || !height) return;
    if (width === this.view?.width && height === this.view?.height) return;
    const isNew = !this.view;
    const wasWhole = this.view === this.#wholeView;
    const everything = [0, 0, ...this.content.shape.size];
    this.#wholeView = View.around(everything, width, height, MARGIN, 2 * LARGEST_FIT);
    this.view = wasWhole ? this.#wholeView : this.view.with({ width, height });
    const saved = this.#settings.view;
    if (isNew && saved) {
      const { x, y } = saved;
      this.view = this.#allowed(this.view.with({ x, y, scale: width / saved.width }));
    }
    if (isNew || this.#flight) this.#aim();
    this.#requestFrame();
  }

  #aim() {
    if (this.view && this.#settings.aim) this.#flyToBox(this.#settings.aim.box);
  }

  #flyToBox(box) {
    const { width, height } = this.view;
    const margin = Math.min(width, height) / 5;
    const target = View.around(box, width, height, margin, LARGEST_FIT);
    this.#flyTo(target.scale < 1.1 * this.#wholeView.scale ? this.#wholeView : target);
  }

  /** The nearest view that keeps some of the map in sight. */
  #allowed(view) {
    if (view === this.#wholeView) return view;
    const [width, height] = this.content.shape.size;
    const x = clamped(view.x, 0, width);
    const y = clamped(view.y, 0, height);
    return view.with({ x, y, scale: this.#allowedScale(view.scale) });
  }

  #allowedScale(scale) {
    const { sequenceStart, basesPerUnit } = this.content.shape;
    const largest = Math.max(LARGEST_SCALE, sequenceStart ? PIXELS_A_BASE * basesPerUnit : 0);
    return clamped(scale, this.#wholeView.scale / 2, largest);
  }

  #zoomed(factor, x = this.view?.width / 2, y = this.view?.height / 2) {
    return this.view?.zoomed(this.#allowedScale(this.view.scale * factor), x, y);
  }

  #moveTo(view, flight = null) {
    if (!view) return;
    this.view = this.#allowed(view);
    this.#flight = flight;
    this.#part("tooltip").hidden = true;
    clearTimeout(this.#restTimer);
    this.#restTimer = setTimeout(() => {
      const { x, y, width, scale } = this.view;
      this.#report("view", this.view === this.#wholeView ? {} : { x, y, width: width / scale });
    }, REST_MILLISECONDS);
    this.#requestFrame();
  }

  #flyTo(target) {
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) this.#moveTo(target);
    else this.#moveTo(this.view, { from: this.view, target, started: performance.now() });
  }

  #jump({ offsetX, offsetY, target }) {
    const enlarged = this.#wholeView.width / target.clientWidth;
    const [x, y] = this.#wholeView.placeAt(offsetX * enlarged, offsetY * enlarged);
    this.#flyTo(this.view.with({ x, y }));
  }

  #press(key) {
    if (!this.view) return false;
    const factor = { "+": 2, "=": 2, "-": 0.5 }[key];
    const middle = [this.view.width / 2, this.view.height / 2];
    if (factor) this.#moveTo(this.#zoomed(factor));
    else if (key === "0") this.#flyTo(this.#wholeView);
    else if (key === "Enter") this.#pick("pick", this.#itemAt(...middle, this.view.height / 2));
    else return false;
    return true;
  }

  /** A bead comes before the segments that it folds, and a segment before the area around it. */
  #itemAt(x, y, reach = REACH) {
    const { content, view } = this;
    if (!view || x === undefined) return null;
    const pen = new Pen(this.#probe, content.shape, view, content.theme);
    const within = (reach + pen.width / 2) / view.scale;
    const near = content.shape.nearest(...view.placeAt(x, y), within, content.leastCoverage);
    if (this.#settings.onlySegments) return near;
    const isTiny = !near || content.shape.lengths[near.segment] * view.scale < REACH;
    const bead = isTiny ? beadAt(content, view, x, y, REACH / 2) : null;
    if (near && bead === null) return near;
    const area = bead ?? areaAt(pen, content, x, y);
    return area === null ? null : { area, areas: markedAreas(content) };
  }

  #describe({ segment, share, area }) {
    return area === undefined
      ? describeSegment(this.content, segment, share)
      : describeArea(this.content, area);
  }

  #hover(x, y) {
    const item = this.#itemAt(x, y);
    const tooltip = this.#part("tooltip");
    this.#part("stage").classList.toggle("pointing", Boolean(item));
    tooltip.hidden = !item;
    if (!item) return;
    tooltip.textContent = this.#describe(item).join("\n");
    const left = clamped(x + 14, 0, this.view.width - tooltip.offsetWidth - 4);
    const fitsBelow = y + 18 + tooltip.offsetHeight < this.view.height;
    const top = fitsBelow ? y + 18 : y - 12 - tooltip.offsetHeight;
    Object.assign(tooltip.style, { left: `${left}px`, top: `${top}px` });
  }

  #pick(type, item) {
    this.#part("spoken").textContent = item ? this.#describe(item).join(", ") : "";
    if (this.#settings.choosing) {
      if (item) this.#choice.toggle(item.segment);
      this.#reportChoice();
      return;
    }
    this.#picked = item;
    // A page that wants only segments lights them in its own way, or not at all.
    this.#marked = this.#settings.onlySegments ? null : item;
    this.#requestFrame();
    const { segment, area, areas } = item ?? {};
    this.#report(type, areas ? { area: [areas.entrance[area], areas.exit[area]] } : { segment });
  }

  #stretchBox([left, top, right, bottom]) {
    const band = this.#part("box");
    band.hidden = false;
    this.#part("tooltip").hidden = true;
    band.style.inset = `${top}px ${this.view.width - right}px ${this.view.height - bottom}px ${left}px`;
  }

  #takeBox(pixels) {
    this.#part("box").hidden = true;
    if (!pixels || !this.view) return;
    const [left, top, right, bottom] = pixels;
    const box = [...this.view.placeAt(left, top), ...this.view.placeAt(right, bottom)];
    this.#choice.addWithin(this.content.shape, box, this.content.leastCoverage);
    this.#reportChoice();
  }

  #reportChoice() {
    this.#change({});
    this.#report("choose", this.#choice.segments);
  }

  /** A double click opens an item if the page can do that, and else zooms in. */
  #open(x, y) {
    // The first click may have moved the page, so its item counts.
    const item = this.#picked;
    if (item && this.#settings.opens) this.#pick("open", item);
    else if (this.view) this.#flyTo(this.#zoomed(3, x, y));
  }

  #requestFrame() {
    this.isSettled = false;
    if (!this.#frameRequest) this.#frameRequest = requestAnimationFrame(() => this.#frame());
  }

  #frame() {
    if (this.#flight) {
      const { from, target, started } = this.#flight;
      const share = (performance.now() - started) / FLIGHT_MILLISECONDS;
      const eased = share * share * (3 - 2 * share);
      if (share >= 1) this.#moveTo(target);
      else this.#moveTo(from.towards(target, eased), this.#flight);
    }
    this.#frameRequest = 0;
    if (!this.view || !this.isConnected) return;
    const isDone = this.#screen.frame(this.content, this.view, this.#wholeView);
    this.#paintMarked();
    this.#paintInset();
    const bar = scaleBar(this.content.shape, this.view);
    const scale = this.#part("scale");
    scale.hidden = !bar;
    scale.textContent = bar?.text;
    scale.style.width = `${bar?.pixels}px`;
    if (isDone && !this.#flight) this.isSettled = !this.#awaited;
    else this.#requestFrame();
  }

  /** What was just picked is outlined at once, before any server answers. */
  #paintMarked() {
    if (!this.#marked) return;
    const { segment, area, areas } = this.#marked;
    const pen = new Pen(this.#screen.context, this.content.shape, this.view, this.content.theme);
    pen.context.beginPath();
    if (!areas) {
      pen.segment(segment);
    } else if (areas.isClosed[area]) {
      pen.outline(areas.step, areas.start[area], areas.start[area + 1]);
    }
    pen.stroke("yellow", pen.haloWidth, 0.45);
  }

  /** While only a part is in view, a small copy of the whole map shows where. */
  #paintInset() {
    const inset = this.#part("inset");
    const { whole } = this.#screen;
    const { view } = this;
    inset.hidden = !whole || view.scale < 1.5 * whole.view.scale || view.width < 3 * INSET_WIDTH;
    if (inset.hidden) return;
    const small = this.#screen.reduced(INSET_WIDTH);
    Object.assign(inset, { width: small.width, height: small.height });
    const context = inset.getContext("2d");
    const shrink = small.width / whole.view.width;
    context.drawImage(small, 0, 0);
    const [width, height] = [view.width, view.height].map((side) =>
      Math.max((side / view.scale) * whole.view.scale * shrink, 7 * devicePixelRatio),
    );
    const x = whole.view.screenX(view.x) * shrink;
    const y = whole.view.screenY(view.y) * shrink;
    context.strokeStyle = PALETTE.colours[this.content.theme].ink;
    context.lineWidth = 1.5 * devicePixelRatio;
    context.strokeRect(x - width / 2, y - height / 2, width, height);
  }
}

customElements.define("bubble-map", BubbleMap);
