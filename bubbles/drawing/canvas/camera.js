// Which part of the scene is in view.

import { clamped } from "../static/numbers.js";
import { withoutOverlines } from "../static/words.js";

// All of a graph is worth smaller names than all of a part of one is.
const SMALLEST_WHOLE = 0.4;
const SMALLEST_PART = 0.6;
// Short names grow within their vertices, and at this scale still have 11 pixels.
const SMALLEST_WITH_SHORT_NAMES = 0.53;
const SHORT_NAME = 3;
const FOCUS_SCALE = 0.75;
const NEAR_FIT = 50;
const FOLLOWING_SCALE = 0.92;
const MOST_FOLLOWED = 40;
const ZOOM_KEYS = { "+": 1.3, "=": 1.3, "-": 1 / 1.3 };

export class Camera {
  /** Whether the user has chosen the view, which then stays when the stage is resized. */
  isHeld = false;
  #followed = [];

  /** `boxOf(ids)` gives the box around some vertices, or with no ids around everything. */
  constructor(canvas, stage, boxOf) {
    Object.assign(this, { canvas, stage, boxOf });
  }

  fit(ids) {
    const box = this.boxOf(ids);
    this.#centre(box, this.#scaleFor(box));
  }

  reveal(ids) {
    const { network, vertices } = this.canvas;
    const { clientWidth, clientHeight } = this.stage;
    const outside = (id) => {
      const { x, y } = network.canvasToDOM(vertices.get(id));
      return x < 10 || y < 10 || x > clientWidth - 10 || y > clientHeight - 10;
    };
    if (!network || !ids.some((id) => vertices.has(id) && outside(id))) return;
    const box = this.boxOf(ids);
    this.#centre(box, Math.min(network.getScale(), this.#scaleFor(box)));
  }

  /** Everything if its names can be read so, and otherwise the focus at a legible size. */
  frame(focus = []) {
    this.isHeld = false;
    const whole = this.boxOf();
    if (this.canvas.leastScale) return this.#frameFollowed(whole);
    const smallest = this.canvas.isPart ? SMALLEST_PART : SMALLEST_WHOLE;
    if (!focus.length || this.#scaleFor(whole) >= smallest) return this.fit();
    const box = this.boxOf(focus);
    const scale = Math.min(this.#scaleFor(box), FOCUS_SCALE);
    if (scale <= this.#scaleFor(whole) * 1.15) return this.fit();
    return this.#centreWithin(whole, box, scale);
  }

  /** Move, at the present scale, if what matters of these vertices is out of view. */
  follow(ids) {
    const { network } = this.canvas;
    this.#followed = ids;
    const scale = network?.getScale();
    const box = network && this.#followedBox(scale);
    if (!box) return;
    const { x, y } = network.canvasToDOM({ x: box.left, y: box.top });
    const [right, bottom] = [x + box.width * scale, y + box.height * scale];
    const { clientWidth, clientHeight } = this.stage;
    if (x >= 0 && y >= 0 && right <= clientWidth && bottom <= clientHeight) return;
    this.#centreWithin(this.boxOf(), box, scale);
  }

  /** Everything if the least scale allows, and otherwise what is followed, or else the left end. */
  #frameFollowed(whole) {
    const { leastScale, vertices } = this.canvas;
    const isShort = ({ label = "" }) => withoutOverlines(label).length <= SHORT_NAME;
    const smallest = [...vertices.values()].every(isShort) ? SMALLEST_WITH_SHORT_NAMES : leastScale;
    if (this.#scaleFor(whole) >= Math.min(smallest, leastScale)) return this.fit();
    // Of a scene that is several views long, a little less is no loss, so it may fill the height.
    const isLong = this.#scaleFor(whole) < leastScale / 2;
    const byHeight = Math.min(FOLLOWING_SCALE, this.#scaleFor({ ...whole, width: 1 }));
    const scale = isLong ? Math.max(leastScale, byHeight) : leastScale;
    return this.#centreWithin(whole, this.#followedBox(scale) ?? { ...whole, width: 0 }, scale);
  }

  /** The box around the first followed vertex, and each later one that still fits the stage. */
  #followedBox(scale) {
    const shown = this.#followed.filter((id) => this.canvas.vertices.has(id));
    const fits = (ids) =>
      this.#scaleFor(this.boxOf(ids)) >= Math.min(scale, this.canvas.largestFit);
    const kept = shown.slice(0, 1);
    for (const id of shown.slice(1, MOST_FOLLOWED)) if (fits([...kept, id])) kept.push(id);
    return kept.length ? this.boxOf(kept) : null;
  }

  /** Centre on a box as nearly as can be done without showing ground beyond the whole. */
  #centreWithin(whole, box, scale) {
    const { clientWidth, clientHeight } = this.stage;
    const within = (start, size, room) => {
      const spare = Math.max(0, whole[size] - room / scale + 24) / 2;
      const middle = whole[start] + whole[size] / 2;
      const aim = box[start] + box[size] / 2;
      // A scene that all but fits stays in the middle, for as long as the box is in view there.
      const slack = spare < NEAR_FIT ? Math.max(0, room / scale - box[size]) / 2 : 0;
      return clamped(clamped(middle, aim - slack, aim + slack), middle - spare, middle + spare);
    };
    const [x, y] = [within("left", "width", clientWidth), within("top", "height", clientHeight)];
    this.canvas.network.moveTo({ position: { x, y }, scale });
  }

  resize(focus) {
    const { network } = this.canvas;
    if (!network || !this.stage.clientWidth) return;
    const view = { position: network.getViewPosition(), scale: network.getScale() };
    network.setSize("100%", "100%");
    if (this.isHeld) network.moveTo(view);
    else this.frame(focus);
    network.redraw();
  }

  /** Act on a key, and say whether it is one that zooms. */
  zoom(key) {
    const { network } = this.canvas;
    if (key in ZOOM_KEYS) network.moveTo({ scale: network.getScale() * ZOOM_KEYS[key] });
    else if (key === "0") this.fit();
    else return false;
    this.isHeld = true;
    return true;
  }

  #scaleFor({ width, height }) {
    const { clientWidth, clientHeight } = this.stage;
    const scale = Math.min((clientWidth - 24) / width, (clientHeight - 8) / height);
    return Math.max(0.02, Math.min(this.canvas.largestFit, scale));
  }

  #centre({ left, top, width, height }, scale) {
    this.canvas.network?.moveTo({ position: { x: left + width / 2, y: top + height / 2 }, scale });
  }
}
