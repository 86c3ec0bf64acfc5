// Traces a map's segments, links and walks on a canvas, in the pixels of one view.

import MEASURES from "python:bubbles.map.measures.for_browser";
import { PALETTE } from "../../drawing/canvas/palette.js";
import { clamped } from "../../drawing/static/numbers.js";
import { endOf } from "./shape.js";

// Further out than this many pixels, a canvas loses precision, so lines are cut first.
const FARTHEST = 1e5;
// A link shorter than this many pixels is straight.
const CURVED_FROM = 7;
// What lies this many pixels outside the view may still reach into it.
const VIEW_MARGIN = 40;
// A line of typical coverage grows up to these widths, which leave room for bases on a segment.
const WIDEST_SEGMENT = 17;
const WIDEST_POINT = 12;
const WIDEST_OF_ALL = 26;

function lineWidth(shape, scale) {
  const wanted = MEASURES.THINNEST_LINE - MEASURES.THINNER_BY_DECADE * Math.log10(shape.count);
  const thinnest = clamped(wanted, ...MEASURES.THINNEST_BOUNDS);
  if (shape.isStranded)
    return clamped(scale * MEASURES.SEGMENT_THICKNESS, thinnest, WIDEST_SEGMENT);
  const spacing = Math.sqrt((shape.size[0] * shape.size[1]) / shape.count);
  const thickness = clamped(MEASURES.POINT_SHARE * spacing, ...MEASURES.POINT_BOUNDS);
  return clamped(scale * thickness, thinnest, WIDEST_POINT);
}

export class Pen {
  constructor(context, shape, view, theme) {
    Object.assign(this, { context, shape, view, theme });
    this.box = view.box(VIEW_MARGIN);
    /** The width in pixels of a segment of typical coverage, or of a plain graph's point. */
    this.width = lineWidth(shape, view.scale);
    context.lineCap = context.lineJoin = "round";
  }

  colour(name) {
    return PALETTE.colours[this.theme][name] ?? name;
  }

  /** A colour thinned with that of the paper. Unlike a transparent one, it may overlap itself. */
  tint(name, share) {
    const part = (colour, at) => parseInt(this.colour(colour).slice(at, at + 2), 16);
    const parts = [1, 3, 5].map((at) => share * part(name, at) + (1 - share) * part("paper", at));
    return `rgb(${parts.map(Math.round)})`;
  }

  widthOf(segment) {
    const factor = this.shape.width[segment] / MEASURES.TYPICAL_WIDTH;
    return clamped(this.width * factor, 1, WIDEST_OF_ALL);
  }

  /** The width of a band behind segments. */
  get haloWidth() {
    return MEASURES.HALO_FACTOR * this.width + MEASURES.HALO_MARGIN;
  }

  stroke(colour, width, opacity = 1) {
    const { context } = this;
    Object.assign(context, { strokeStyle: this.colour(colour), lineWidth: width });
    context.globalAlpha = opacity;
    context.stroke();
    context.globalAlpha = 1;
    context.beginPath();
  }

  fill(colour, opacity = 1) {
    const { context } = this;
    Object.assign(context, { fillStyle: this.colour(colour), globalAlpha: opacity });
    context.fill();
    context.globalAlpha = 1;
  }

  /** Add a segment to the path, as a line of its own. */
  segment(segment) {
    const { context, shape, view } = this;
    if (shape.lengths[segment] * view.scale > FARTHEST) {
      for (const shares of shape.sharesIn(segment, this.box)) {
        const [from, to] = shares.map((share) => shape.along(segment, share));
        context.moveTo(view.screenX(from.x), view.screenY(from.y));
        context.lineTo(view.screenX(to.x), view.screenY(to.y));
      }
      return;
    }
    this.moveTo(2 * segment);
    this.follow(2 * segment);
  }

  moveTo(end) {
    const { shape, view } = this;
    const at = shape.at(end);
    this.context.moveTo(view.screenX(shape.points[at]), view.screenY(shape.points[at + 1]));
  }

  /** Go on from the end by which a step enters its segment to the other end. */
  follow(step) {
    const { context, shape, view } = this;
    const { points } = shape;
    const first = shape.at(step);
    const last = shape.at(step ^ 1);
    const pixels = shape.lengths[step >> 1] * view.scale;
    // Points that lie closer than a pixel are passed over. Each takes two places in `points`.
    const stride = 2 * Math.max(1, Math.floor((1.5 * Math.abs(last - first)) / (pixels + 0.01)));
    const sign = step & 1 ? -1 : 1;
    for (let at = first + sign * stride; sign * (last - at) > 0; at += sign * stride) {
      context.lineTo(view.screenX(points[at]), view.screenY(points[at + 1]));
    }
    // A line of no length would not be drawn.
    context.lineTo(view.screenX(points[last]) + 0.01, view.screenY(points[last + 1]));
  }

  /** Go on from one end to another, leaving and arriving along their segments. */
  link(from, to) {
    const { context, shape, view } = this;
    const { points } = shape;
    const a = shape.at(from);
    const b = shape.at(to);
    const x = view.screenX(points[b]);
    const y = view.screenY(points[b + 1]);
    const length = Math.hypot(points[b] - points[a], points[b + 1] - points[a + 1]) * view.scale;
    if (a === b && view.scale > 2) return this.#loop(from, x, y);
    if (!shape.isStranded || length < CURVED_FROM) return context.lineTo(x, y);
    const reach = Math.min(MEASURES.CURVE_SHARE * length, MEASURES.LONGEST_CURVE * view.scale);
    return context.bezierCurveTo(...this.#beyond(from, reach), ...this.#beyond(to, reach), x, y);
  }

  #loop(end, x, y) {
    const size = Math.max(1.2 * this.view.scale, this.width);
    const [farX, farY] = this.#beyond(end, 2 * size);
    const dx = 0.6 * (farX - x);
    const dy = 0.6 * (farY - y);
    this.context.bezierCurveTo(farX - dy, farY + dx, farX + dy, farY - dx, x, y);
  }

  /** The pixel that lies so many pixels straight past an end. */
  #beyond(end, pixels) {
    const { x, y, dx, dy } = this.shape.along(end >> 1, end & 1);
    const reach = end & 1 ? pixels : -pixels;
    return [this.view.screenX(x) + reach * dx, this.view.screenY(y) + reach * dy];
  }

  /** Add the closed outline of an area to the path. */
  outline(steps, first, stop) {
    let end = ~steps[first];
    this.moveTo(end);
    for (let place = first + 1; place <= stop; place++) {
      const step = steps[place < stop ? place : first];
      this.link(end, endOf(step));
      if (step < 0) {
        end = ~step;
      } else {
        this.follow(step);
        end = step ^ 1;
      }
    }
  }

  /** Add a regular polygon to the path, or with no corners a circle. */
  bead(x, y, radius, corners = 0) {
    const { context } = this;
    if (!corners) {
      context.moveTo(x + radius, y);
      context.arc(x, y, radius, 0, 2 * Math.PI);
      return;
    }
    // A polygon reaches further, so that it looks as large as the circle.
    const reach = 1.25 * radius;
    context.moveTo(x, y - reach);
    for (let corner = 1; corner <= corners; corner++) {
      const angle = (2 * Math.PI * corner) / corners;
      context.lineTo(x + reach * Math.sin(angle), y - reach * Math.cos(angle));
    }
  }

  /** Add an arrowhead to the path, with its tip at a pixel. */
  arrowhead(x, y, dx, dy, length, halfWidth) {
    const backX = x - length * dx;
    const backY = y - length * dy;
    this.context.moveTo(x, y);
    this.context.lineTo(backX - halfWidth * dy, backY + halfWidth * dx);
    this.context.lineTo(backX + halfWidth * dy, backY - halfWidth * dx);
    this.context.closePath();
  }
}

/** Remembers which small squares of a view are taken. */
export class Crowd {
  constructor(view, side) {
    this.side = side;
    this.columns = Math.ceil(view.width / side) + 2;
    this.rows = Math.ceil(view.height / side) + 2;
    this.taken = new Uint8Array(this.columns * this.rows);
  }

  /** Take the square of a pixel, and say whether it was in view and free. */
  take(x, y) {
    const column = Math.floor(x / this.side) + 1;
    const row = Math.floor(y / this.side) + 1;
    if (column < 0 || column >= this.columns || row < 0 || row >= this.rows) return false;
    const cell = row * this.columns + column;
    if (this.taken[cell]) return false;
    this.taken[cell] = 1;
    return true;
  }
}
