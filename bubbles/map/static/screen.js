// Keeps a canvas showing a view, at every frame, however long the painting takes.
//
// Painting goes to spare canvases, a few milliseconds a frame. Meanwhile the last finished picture
// is moved and scaled into place, over a picture of the whole map.

import { paint } from "./painting.js";
import { PALETTE } from "../../drawing/canvas/palette.js";

// The milliseconds of painting in a frame, while the view moves and while it rests.
const WHILE_MOVING = 6;
const AT_REST = 14;
// A painting is given up once the scale has changed by this factor since it began.
const STALE_FROM = 3;
// Enlarged by more than this factor, the picture of the whole map would be only a smear.
const LARGEST_BACKDROP = 12;

export class Screen {
  /** The last finished picture of the whole map, and of any view: {canvas, view, content}. */
  whole = null;
  latest = null;
  #painting = null;
  #shownView = null;
  #spare = [];

  constructor(canvas) {
    this.canvas = canvas;
    this.context = canvas.getContext("2d", { alpha: false });
  }

  /** Drop the pictures, which show another layout. */
  clear() {
    this.whole = this.latest = this.#painting = null;
  }

  /** Show one frame. Return whether all painting is done. */
  frame(content, view, wholeView) {
    const deadline = performance.now() + (view === this.#shownView ? AT_REST : WHILE_MOVING);
    this.#shownView = view;
    const isCurrent = (picture, wanted) => picture?.view === wanted && picture.content === content;
    if (this.#isStale(content, view, wholeView)) this.#release(this.#painting);
    const wanted = isCurrent(this.latest, view) ? wholeView : view;
    if (view === wholeView && isCurrent(this.whole, view)) this.latest = this.whole;
    if (!isCurrent(this.latest, view) || !isCurrent(this.whole, wholeView)) {
      this.#painting ??= this.#begin(content, wanted);
      this.#advance(deadline, wholeView);
    }
    this.#compose(content, view);
    return isCurrent(this.latest, view) && isCurrent(this.whole, wholeView);
  }

  /** The picture of the whole map at a smaller width, made once. */
  reduced(width) {
    const { whole } = this;
    if (!whole.reduced) {
      const height = (width * whole.view.height) / whole.view.width;
      whole.reduced = resized(document.createElement("canvas"), { width, height });
      const context = whole.reduced.getContext("2d");
      context.imageSmoothingQuality = "high";
      // Thin lines fade as they shrink, and a few copies laid over each other bring them back.
      const blend = whole.content.theme === "dark" ? "source-over" : "multiply";
      for (const operation of ["copy", blend, blend]) {
        context.globalCompositeOperation = operation;
        context.drawImage(whole.canvas, 0, 0, whole.reduced.width, whole.reduced.height);
      }
    }
    return whole.reduced;
  }

  #isStale(content, view, wholeView) {
    const painting = this.#painting;
    if (!painting) return false;
    if (painting.content !== content) return true;
    if (painting.view === view) return false;
    // The whole map gives way to the view, unless there is no picture of it yet.
    if (painting.view === wholeView) return Boolean(this.whole) && this.latest?.view !== view;
    return Math.abs(Math.log(painting.view.scale / view.scale)) > Math.log(STALE_FROM);
  }

  #begin(content, view) {
    const canvas = this.#spare.pop() ?? document.createElement("canvas");
    const context = resized(canvas, view).getContext("2d", { willReadFrequently: true });
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    return { canvas, context, view, content, steps: paint(context, content, view) };
  }

  #advance(deadline, wholeView) {
    const painting = this.#painting;
    while (performance.now() < deadline) {
      const { done } = painting.steps.next();
      // A canvas puts its work off until it is read, which would make one frame pay for all.
      painting.context.getImageData(0, 0, 1, 1);
      if (!done) continue;
      const old = new Set([this.latest, this.whole]);
      if (painting.view === wholeView) this.whole = painting;
      if (painting.view !== wholeView || !this.latest) this.latest = painting;
      this.#painting = null;
      old.forEach((picture) => this.#release(picture));
      return;
    }
  }

  #release(picture) {
    if (picture === this.#painting) this.#painting = null;
    if (picture && picture !== this.whole && picture !== this.latest) {
      this.#spare.push(picture.canvas);
    }
  }

  #compose(content, view) {
    const { context } = this;
    resized(this.canvas, view);
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    context.fillStyle = PALETTE.colours[content.theme].paper;
    context.fillRect(0, 0, view.width, view.height);
    const front = view === this.whole?.view ? this.whole : (this.latest ?? this.#painting);
    const isCovered = front && holds(front.view.box(), view.box());
    if (!isCovered && this.whole && view.scale < LARGEST_BACKDROP * this.whole.view.scale) {
      this.#place(this.whole, view);
    }
    if (front) this.#place(front, view);
  }

  #place({ canvas, view: painted }, view) {
    const [left, top, right, bottom] = painted.box();
    const corner = [view.screenX(left), view.screenY(top)];
    const size = [(right - left) * view.scale, (bottom - top) * view.scale];
    if (painted === view) this.context.drawImage(canvas, 0, 0, view.width, view.height);
    else this.context.drawImage(canvas, ...corner, ...size);
  }
}

function holds(outer, [left, top, right, bottom]) {
  return outer[0] <= left && outer[1] <= top && outer[2] >= right && outer[3] >= bottom;
}

function resized(canvas, view) {
  for (const side of ["width", "height"]) {
    const pixels = Math.max(1, Math.round(view[side] * devicePixelRatio));
    if (canvas[side] !== pixels) canvas[side] = pixels;
  }
  return canvas;
}
