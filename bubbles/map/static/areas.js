// The areas that a map marks: superbubbles, or sites. One that is too small to see at the present
// scale is folded into a bead, and opens as the view comes closer.

import MEASURES from "python:bubbles.map.measures.for_browser";
import { Crowd } from "./pen.js";
import { endOf, touches } from "./shape.js";

const { BEAD_SPACING, FOLDED_BELOW } = MEASURES;
// A painter yields after drawing so many things, or after looking at so many.
const BATCH = 100;
const SCAN = 20_000;
// Areas are sorted into this many classes of size, three for each doubling.
const SIZE_CLASSES = 64;
// An area that is this many times wider than the view only tints the ground.
const GROUND_FROM = 1.5;
const GROUND_OPACITY = 0.07;
const DARK_OPACITY = 0.18;
const CORNERED_RADIUS = 3.2;

/** The layer, with each area's box and the areas in order of size, the largest first. */
export function measureAreas(layer, shape) {
  const count = layer.kind.length;
  const boxes = new Float32Array(4 * count);
  const extent = new Float32Array(count);
  const bySize = Array.from({ length: SIZE_CLASSES }, () => []);
  for (let area = 0; area < count; area++) {
    const box = shape.boxOf(layer.step, layer.start[area], layer.start[area + 1]);
    boxes.set(box, 4 * area);
    extent[area] = Math.max(box[2] - box[0], box[3] - box[1]);
    const sizeClass = Math.floor(3 * Math.log2(1 + extent[area]));
    bySize[Math.min(sizeClass, SIZE_CLASSES - 1)].push(area);
  }
  return { ...layer, boxes, extent, order: Uint32Array.from(bySize.reverse().flat()) };
}

/** Sites are those of the whole graph, so superbubbles take their place once segments are hidden. */
export function markedAreas({ superbubbles, sites, level }) {
  return sites && !level ? sites : superbubbles;
}

const exists = (areas, area, level) => (areas.levels[area] >>> level) & 1;
const middleOf = ({ boxes }, area) => [
  (boxes[4 * area] + boxes[4 * area + 2]) / 2,
  (boxes[4 * area + 1] + boxes[4 * area + 3]) / 2,
];

/** Shade the open areas, and return the beads of the folded ones as [area, x, y]. */
export function* paintAreas(pen, content) {
  const areas = markedAreas(content);
  const { view } = pen;
  const round = new Crowd(view, BEAD_SPACING);
  const cornered = new Crowd(view, BEAD_SPACING);
  const folded = [];
  let work = 0;
  for (const area of areas?.order ?? []) {
    work++;
    if (work > SCAN) {
      work = 0;
      yield;
    }
    if (!exists(areas, area, content.level) || !touches(areas.boxes, area, pen.box)) continue;
    const { colour, corners } = areas.kinds[areas.kind[area]];
    const first = areas.start[area];
    const stop = areas.start[area + 1];
    if (areas.extent[area] * view.scale < FOLDED_BELOW) {
      const [middleX, middleY] = middleOf(areas, area);
      const x = view.screenX(middleX);
      const y = view.screenY(middleY);
      const crowd = corners ? cornered : round;
      if (crowd.take(x, y)) folded.push([area, x, y]);
    } else if (areas.isClosed[area]) {
      pen.outline(areas.step, first, stop);
      pen.fill(colour, opacityOf(areas.extent[area], view, content.theme));
      pen.context.beginPath();
      work += SCAN / BATCH + 4 * (stop - first);
    } else {
      const tint = pen.tint(colour, MEASURES.HALO_TINT);
      yield* paintHalo(pen, areas.step.subarray(first, stop), tint);
    }
  }
  return folded;
}

function opacityOf(extent, view, theme) {
  if (extent * view.scale > GROUND_FROM * view.width) return GROUND_OPACITY;
  return theme === "dark" ? DARK_OPACITY : MEASURES.AREA_OPACITY;
}

/** A band behind the segments of these steps. */
export function* paintHalo(pen, steps, colour) {
  const { shape, view } = pen;
  const crowd = steps.length > BATCH ? new Crowd(view, 2) : null;
  let held = 0;
  for (const step of steps) {
    const segment = endOf(step) >> 1;
    if (!shape.touches(segment, pen.box)) continue;
    if (step < 0) {
      const { x, y } = shape.along(segment, ~step & 1);
      pen.bead(view.screenX(x), view.screenY(y), 0.1);
    } else {
      const x = shape.boxes[4 * segment];
      const y = shape.boxes[4 * segment + 1];
      const isTiny = crowd && shape.lengths[segment] * view.scale < 2;
      if (isTiny && !crowd.take(view.screenX(x), view.screenY(y))) continue;
      pen.segment(segment);
    }
    held++;
    if (held % BATCH === 0) yield pen.stroke(colour, pen.haloWidth);
  }
  pen.stroke(colour, pen.haloWidth);
}

/** Round beads lie behind the segments. Those with corners are rarer, and lie in front. */
export function* paintBeads(pen, content, folded, inFront) {
  const areas = markedAreas(content);
  for (const [kind, { colour, corners }] of (areas?.kinds ?? []).entries()) {
    if (Boolean(corners) !== inFront) continue;
    const beads = folded.filter(([area]) => areas.kind[area] === kind);
    for (let first = 0; first < beads.length; first += BATCH) {
      for (const [, x, y] of beads.slice(first, first + BATCH)) {
        pen.bead(x, y, inFront ? CORNERED_RADIUS : pen.width / 2 + MEASURES.BEAD_RIM, corners);
      }
      pen.fill(inFront ? colour : pen.tint(colour, MEASURES.BEAD_TINT));
      if (inFront) pen.stroke("paper", 0.8);
      pen.context.beginPath();
      yield;
    }
  }
}

/** The folded area whose bead is nearest to a pixel, or null. */
export function beadAt(content, view, x, y, reach) {
  const areas = markedAreas(content);
  const near = [...view.placeAt(x - reach, y - reach), ...view.placeAt(x + reach, y + reach)];
  const isBead = (area) =>
    areas.extent[area] * view.scale < FOLDED_BELOW &&
    exists(areas, area, content.level) &&
    touches(areas.boxes, area, near);
  return areas?.order.find(isBead) ?? null;
}

/** The smallest open area that holds a pixel, or null. */
export function areaAt(pen, content, x, y) {
  const areas = markedAreas(content);
  const place = pen.view.placeAt(x, y);
  const spot = [...place, ...place];
  const holds = (area) => {
    if (!touches(areas.boxes, area, spot) || !exists(areas, area, content.level)) return false;
    if (!areas.isClosed[area]) return false;
    pen.context.beginPath();
    pen.outline(areas.step, areas.start[area], areas.start[area + 1]);
    return pen.context.isPointInPath(x, y);
  };
  return areas?.order.findLast(holds) ?? null;
}
