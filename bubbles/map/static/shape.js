// The lines of a map, in the map's own units.
//
// Segment i starts at the end 2i and finishes at the end 2i + 1. A step is the end by which a
// segment is entered, and a negative step, ~end, is that end alone. A box is [left, top, right,
// bottom].

import { clamped } from "../../drawing/static/numbers.js";
import { textAt } from "./layers.js";

/** The end that a step enters by, or stands for alone. */
export const endOf = (step) => (step < 0 ? ~step : step);

const emptyBox = () => [Infinity, Infinity, -Infinity, -Infinity];

export class Shape {
  constructor(layer) {
    Object.assign(this, layer);
    this.count = this.start.length - 1;
    /** Four numbers a segment: its box. */
    this.boxes = new Float32Array(4 * this.count);
    /** Each segment's length on the map. */
    this.lengths = new Float32Array(this.count);
    const { points, start, boxes, lengths } = this;
    for (let segment = 0; segment < this.count; segment++) {
      const first = 2 * start[segment];
      let left = points[first];
      let top = points[first + 1];
      let right = left;
      let bottom = top;
      let length = 0;
      for (let at = first + 2; at < 2 * start[segment + 1]; at += 2) {
        const x = points[at];
        const y = points[at + 1];
        left = Math.min(left, x);
        right = Math.max(right, x);
        top = Math.min(top, y);
        bottom = Math.max(bottom, y);
        length += Math.sqrt((x - points[at - 2]) ** 2 + (y - points[at - 1]) ** 2);
      }
      boxes[4 * segment] = left;
      boxes[4 * segment + 1] = top;
      boxes[4 * segment + 2] = right;
      boxes[4 * segment + 3] = bottom;
      lengths[segment] = length;
    }
  }

  name(segment) {
    return textAt(this, "name", segment);
  }

  /** Where the x of this end's point stands in `points`. Its y follows. */
  at(end) {
    // A segment's last point comes just before the first point of the next.
    const isLast = end & 1;
    return 2 * (this.start[(end >> 1) + isLast] - isLast);
  }

  isHidden(segment, leastCoverage) {
    return leastCoverage > 0 && this.coverage?.[segment] < leastCoverage;
  }

  touches(segment, box) {
    return touches(this.boxes, segment, box);
  }

  /** The box around the steps from `first` up to `stop`. */
  boxOf(steps, first = 0, stop = steps.length) {
    const box = emptyBox();
    for (let place = first; place < stop; place++) {
      const step = steps[place];
      // An end alone is one point, and a segment has two corners.
      const isEnd = step < 0;
      const from = isEnd ? this.points : this.boxes;
      const low = isEnd ? this.at(~step) : 4 * (step >> 1);
      const high = isEnd ? low : low + 2;
      box[0] = Math.min(box[0], from[low]);
      box[1] = Math.min(box[1], from[low + 1]);
      box[2] = Math.max(box[2], from[high]);
      box[3] = Math.max(box[3], from[high + 1]);
    }
    return box;
  }

  /** The place a share of the way along a segment, with the direction there as a unit vector. */
  along(segment, share) {
    const { points, start } = this;
    const pieces = start[segment + 1] - start[segment] - 1;
    const piece = Math.max(0, Math.min(Math.floor(share * pieces), pieces - 1));
    const at = 2 * (start[segment] + piece);
    if (!pieces) return { x: points[at], y: points[at + 1], dx: 1, dy: 0 };
    const dx = points[at + 2] - points[at];
    const dy = points[at + 3] - points[at + 1];
    const part = share * pieces - piece;
    const length = Math.hypot(dx, dy) || 1;
    const x = points[at] + part * dx;
    const y = points[at + 1] + part * dy;
    return { x, y, dx: dx / length, dy: dy / length };
  }

  /** The shares of a segment, as [from, to], that lie in a box. Each piece gives one at most. */
  *sharesIn(segment, box) {
    const { points, start } = this;
    const pieces = start[segment + 1] - start[segment] - 1;
    for (let piece = 0; piece < pieces; piece++) {
      const at = 2 * (start[segment] + piece);
      let from = 0;
      let to = 1;
      for (const axis of [0, 1]) {
        const origin = points[at + axis];
        const run = points[at + 2 + axis] - points[at + axis] || 1e-12;
        const low = (box[axis] - origin) / run;
        const high = (box[axis + 2] - origin) / run;
        from = Math.max(from, Math.min(low, high));
        to = Math.min(to, Math.max(low, high));
      }
      if (from < to) yield [(piece + from) / pieces, (piece + to) / pieces];
    }
  }

  /** The nearest segment within `reach` of a place, and the share of it that is nearest, or null. */
  nearest(x, y, reach, leastCoverage) {
    const { points, start } = this;
    const near = [x - reach, y - reach, x + reach, y + reach];
    let best = null;
    for (let segment = 0; segment < this.count; segment++) {
      if (!this.touches(segment, near) || this.isHidden(segment, leastCoverage)) continue;
      const first = start[segment];
      const last = start[segment + 1] - 1;
      for (let point = first; point < Math.max(last, first + 1); point++) {
        const at = 2 * point;
        const next = 2 * Math.min(point + 1, last);
        const dx = points[next] - points[at];
        const dy = points[next + 1] - points[at + 1];
        const toX = x - points[at];
        const toY = y - points[at + 1];
        const part = clamped((toX * dx + toY * dy) / (dx * dx + dy * dy || 1), 0, 1);
        const distance = Math.hypot(toX - part * dx, toY - part * dy);
        if (distance < (best?.distance ?? reach)) {
          best = { segment, distance, share: (point - first + part) / (last - first || 1) };
        }
      }
    }
    return best;
  }
}

/** Whether the box at this index of a flat list meets another. */
export function touches(boxes, index, box) {
  const at = 4 * index;
  return (
    boxes[at] <= box[2] &&
    boxes[at + 2] >= box[0] &&
    boxes[at + 1] <= box[3] &&
    boxes[at + 3] >= box[1]
  );
}
