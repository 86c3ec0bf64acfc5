// Paints one view of a map, back to front. Each painter is a generator that yields between small
// batches, so that a large map is painted over several frames and never holds one up.

import { paintAreas, paintBeads } from "./areas.js";
import { paintLabels } from "./labels.js";
import { paintGlows, paintWalks } from "./lights.js";
import { Crowd, Pen } from "./pen.js";

// So many lines make one path. A canvas fills longer paths more slowly than their parts.
const BATCH = 120;
const SCAN = 20_000;
const MOST_LINKS = 40_000;
const ARROWS_FROM_SCALE = 7;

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
  yield* paintLinks(pen, content);
  yield* paintSegments(pen, content, shown);
  yield* paintBeads(pen, content, folded, true);
  const genes = yield* paintWalks(pen, content);
  yield* paintLabels(pen, content, shown, genes);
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
      const [x, y] = [shape.boxes[4 * segment], shape.boxes[4 * segment + 1]];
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
    const look = 32 * (isGrey || !colours ? 0 : colours.shade[segment]) + shape.width[segment];
    if (!groups.has(look)) groups.set(look, []);
    groups.get(look).push(segment);
  }
  const hasArrows = shape.isStranded && pen.view.scale >= ARROWS_FROM_SCALE;
  pen.context.lineCap = hasArrows ? "butt" : "round";
  for (const [look, group] of groups) {
    const colour = isGrey ? "rule" : (colours?.colours[look >> 5] ?? "muted");
    const width = pen.widthOf(group[0]);
    for (let first = 0; first < group.length; first += BATCH) {
      const batch = group.slice(first, first + BATCH);
      for (const segment of batch) pen.segment(segment);
      pen.stroke(colour, width);
      if (hasArrows) paintTips(pen, batch, colour, width);
      yield;
    }
  }
  pen.context.lineCap = "round";
}

/** A segment ends in a point, which shows its direction. */
function paintTips(pen, segments, colour, width) {
  const { shape, view } = pen;
  const length = 0.6 * width + 1;
  for (const segment of segments) {
    const { x, y, dx, dy } = shape.along(segment, 1);
    const [tipX, tipY] = [
      view.screenX(x) + (length - 0.5) * dx,
      view.screenY(y) + (length - 0.5) * dy,
    ];
    pen.arrowhead(tipX, tipY, dx, dy, length, Math.max(width / 2, 3.5));
  }
  pen.fill(colour);
  pen.context.beginPath();
}

/** Where links are very many, an even sample of them is drawn, and more faintly. */
function* paintLinks(pen, { shape, leastCoverage }) {
  const { view, box } = pen;
  const { points, linkFrom, linkTo } = shape;
  const shortest = (shape.isStranded ? 0.9 : 0.3) / view.scale;
  const shown = [];
  let pixels = 0;
  for (let link = 0; link < linkFrom.length; link++) {
    if (link % SCAN === SCAN - 1) yield;
    const [a, b] = [shape.at(linkFrom[link]), shape.at(linkTo[link])];
    const [x, y, toX, toY] = [points[a], points[a + 1], points[b], points[b + 1]];
    const length = a === b ? 0.5 : Math.abs(toX - x) + Math.abs(toY - y);
    if (length < shortest || Math.max(x, toX) < box[0] || Math.min(x, toX) > box[2]) continue;
    if (Math.max(y, toY) < box[1] || Math.min(y, toY) > box[3]) continue;
    if (shape.isHidden(linkFrom[link] >> 1, leastCoverage)) continue;
    if (shape.isHidden(linkTo[link] >> 1, leastCoverage)) continue;
    shown.push(link);
    pixels += Math.min(length * view.scale, view.width);
  }
  const inked = pixels / (view.width * view.height);
  const stride = Math.max(
    1,
    Math.min(Math.ceil(shown.length / MOST_LINKS), Math.floor(inked)),
    Math.floor(inked / 4),
  );
  const opacity = Math.max(0.12, Math.min(0.9, (0.15 * stride) / inked));
  const hasArrows = !shape.isStranded && view.scale >= ARROWS_FROM_SCALE && inked < 0.5;
  const width = hasArrows || (shape.isStranded && view.scale >= ARROWS_FROM_SCALE) ? 1.3 : 1;
  for (let first = 0; first < shown.length; first += BATCH * stride) {
    const batch = shown.slice(first, first + BATCH * stride).filter((_, at) => at % stride === 0);
    for (const link of batch) {
      pen.moveTo(linkFrom[link]);
      pen.link(linkFrom[link], linkTo[link]);
    }
    pen.stroke("line", width, opacity);
    if (hasArrows) paintArcHeads(pen, batch, opacity);
    yield;
  }
}

function paintArcHeads(pen, links, opacity) {
  const { shape, view } = pen;
  const { points } = shape;
  for (const link of links) {
    const [a, b] = [shape.at(shape.linkFrom[link]), shape.at(shape.linkTo[link])];
    const length = Math.hypot(points[b] - points[a], points[b + 1] - points[a + 1]);
    if (length * view.scale < 14) continue;
    const [dx, dy] = [(points[b] - points[a]) / length, (points[b + 1] - points[a + 1]) / length];
    const gap = pen.widthOf(shape.linkTo[link] >> 1) / 2 + 1;
    const [x, y] = [view.screenX(points[b]) - gap * dx, view.screenY(points[b + 1]) - gap * dy];
    pen.arrowhead(x, y, dx, dy, 4 + pen.width / 3, 2 + pen.width / 10);
  }
  pen.fill("line", opacity);
  pen.context.beginPath();
}
