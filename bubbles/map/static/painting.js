// Paints one view of a map, back to front. Each painter is a generator that yields between small
// batches, so that a large map is painted over several frames and never holds one up.

import MEASURES from "python:bubbles.map.measures.for_browser";
import { paintAreas, paintBeads } from "./areas.js";
import { paintLabels, paintNote } from "./labels.js";
import { paintGlows, paintWalks } from "./lights.js";
import { paintJumps, paintLinks, paintLinksOfSelected } from "./links.js";
import { Crowd, Pen } from "./pen.js";

// So many lines make one path. A canvas fills longer paths more slowly than their parts.
const BATCH = 120;
// A painter also yields after looking at so many segments.
const SCAN = 20_000;
// Every stored width is below this, so that a shade and a width make one number.
const WIDTHS = 32;

/** `content` has the unpacked layers, `leastCoverage`, its `level` on the curve, and `theme`. */
export function* paint(context, content, view) {
  const pen = new Pen(context, content.shape, view, content.theme);
  context.fillStyle = pen.colour("paper");
  context.fillRect(0, 0, view.width, view.height);
  context.beginPath();
  const shown = yield* segmentsInView(pen, content);
  const folded = yield* paintAreas(pen, content);
  yield* paintGlows(pen, content);
  yield* paintBeads(pen, content, folded, false);
  const note = yield* paintLinks(pen, content);
  yield* paintJumps(pen, content);
  paintLinksOfSelected(pen, content);
  yield* paintSegments(pen, content, shown);
  yield* paintBeads(pen, content, folded, true);
  const genes = yield* paintWalks(pen, content);
  yield* paintLabels(pen, content, shown, genes);
  paintNote(pen, note);
}

/** Of the segments that are smaller than a pixel, one in each pixel stands for the rest. */
function* segmentsInView(pen, { shape, leastCoverage }) {
  const { view, box } = pen;
  const crowd = new Crowd(view, 1);
  const shown = [];
  for (let segment = 0; segment < shape.count; segment++) {
    if (segment % SCAN === SCAN - 1) yield;
    if (!shape.touches(segment, box) || shape.isHidden(segment, leastCoverage)) continue;
    if (shape.lengths[segment] * view.scale < 1) {
      const x = shape.boxes[4 * segment];
      const y = shape.boxes[4 * segment + 1];
      if (!crowd.take(view.screenX(x), view.screenY(y))) continue;
    }
    shown.push(segment);
  }
  return shown;
}

function* paintSegments(pen, { shape, colours, lights }, shown) {
  // Under paths, the segments give up their colours.
  const isGrey = lights.some(({ form }) => form === "path");
  const groups = new Map();
  for (const segment of shown) {
    const shade = isGrey || !colours ? 0 : colours.shade[segment];
    const look = WIDTHS * shade + shape.width[segment];
    if (!groups.has(look)) groups.set(look, []);
    groups.get(look).push(segment);
  }
  const hasArrows = shape.isStranded && pen.view.scale >= MEASURES.ARROWS_FROM_SCALE;
  pen.context.lineCap = hasArrows ? "butt" : "round";
  for (const [look, group] of groups) {
    const shade = Math.floor(look / WIDTHS);
    const colour = isGrey ? "rule" : (colours?.colours[shade] ?? "muted");
    const width = pen.widthOf(group[0]);
    for (let first = 0; first < group.length; first += BATCH) {
      const batch = group.slice(first, first + BATCH);
      for (const segment of batch) pen.segment(segment);
      pen.stroke(colour, width);
      if (hasArrows) paintPoints(pen, batch, colour, width);
      yield;
    }
  }
  pen.context.lineCap = "round";
}

/** A segment ends in a point, which shows its direction. */
function paintPoints(pen, segments, colour, width) {
  const { shape, view } = pen;
  const length = 0.6 * width + 1;
  for (const segment of segments) {
    const { x, y, dx, dy } = shape.along(segment, 1);
    const tipX = view.screenX(x) + (length - 0.5) * dx;
    const tipY = view.screenY(y) + (length - 0.5) * dy;
    pen.arrowhead(tipX, tipY, dx, dy, length, Math.max(width / 2, 3.5));
  }
  pen.fill(colour);
  pen.context.beginPath();
}
