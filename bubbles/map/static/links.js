// The links of a map, or the arcs of a graph without strands.

import MEASURES from "python:bubbles.map.measures.for_browser";
import { touches } from "./shape.js";

// A painter yields after drawing so many links, or after looking at so many.
const BATCH = 120;
const SCAN = 20_000;
// Links may cover the view this many times over. More would only be a grey wall, slowly painted.
const MOST_INK = 3;
// In pixels. A plain graph's vertices are points, so its arcs are all there is to see.
const SHORTEST_ARC = 0.3;
const MOST_OF_ONE_SEGMENT = 300;

/** Paint the links in view. If they are too many, paint an even sample, and return a note on it. */
export function* paintLinks(pen, content) {
  const { shape, view } = pen;
  const { touching, passing } = yield* linksInView(pen, content);
  const area = view.width * view.height;
  const isCrowded = touching.pixels + passing.pixels > MOST_INK * area;
  const links = isCrowded ? touching.links : touching.links.concat(passing.links);
  const ink = (touching.pixels + (isCrowded ? 0 : passing.pixels)) / area;
  const stride = Math.max(Math.ceil(ink / MOST_INK), 1);
  const opacity = Math.max(0.1, Math.min(0.9, (0.12 * stride) / ink));
  const isClose = view.scale >= MEASURES.ARROWS_FROM_SCALE && ink < 0.6;
  for (let first = 0; first < links.length; first += BATCH * stride) {
    const batch = links.slice(first, first + BATCH * stride).filter((_, at) => at % stride === 0);
    yield strokeLinks(pen, batch, "line", isClose ? 1.3 : 1, opacity, isClose);
  }
  const noun = shape.isStranded ? "links" : "arcs";
  return isCrowded ? `Not all ${noun} are drawn at this scale.` : "";
}

/** Jumps are no links, so they are dashed. */
export function* paintJumps(pen, { shape, leastCoverage }) {
  for (let first = 0; first < shape.jumpFrom.length; first += BATCH) {
    for (let jump = first; jump < Math.min(first + BATCH, shape.jumpFrom.length); jump++) {
      const ends = [shape.jumpFrom[jump], shape.jumpTo[jump]];
      if (ends.some((end) => shape.isHidden(end >> 1, leastCoverage))) continue;
      if (!touches(shape.boxOf(ends.map((end) => ~end)), 0, pen.box)) continue;
      pen.moveTo(ends[0]);
      pen.link(...ends);
    }
    pen.context.setLineDash(MEASURES.JUMP_DASHES);
    pen.stroke("muted", MEASURES.JUMP_WIDTH);
    pen.context.setLineDash([]);
    yield;
  }
}

/** The links of a segment that is lit alone stand out, so that they can be followed in a tangle. */
export function paintLinksOfSelected(pen, { shape, lights, leastCoverage }) {
  const light = lights.find(({ form, steps }) => form === "glow" && steps.length === 1);
  if (!light) return;
  const own = light.steps[0] >> 1;
  const links = [];
  for (let link = 0; link < shape.linkFrom.length && links.length < MOST_OF_ONE_SEGMENT; link++) {
    const isOwn = shape.linkFrom[link] >> 1 === own || shape.linkTo[link] >> 1 === own;
    if (isOwn && !isHidden(shape, link, leastCoverage)) links.push(link);
  }
  strokeLinks(pen, links, "ink", 1.5, 0.9, true);
}

const isHidden = (shape, link, leastCoverage) =>
  shape.isHidden(shape.linkFrom[link] >> 1, leastCoverage) ||
  shape.isHidden(shape.linkTo[link] >> 1, leastCoverage);

/** Those with an end in view, and those that may only pass through, each with their pixels. */
function* linksInView({ shape, view, box }, { leastCoverage }) {
  const { points, linkFrom, linkTo } = shape;
  const shortest = (shape.isStranded ? MEASURES.SHORTEST_LINK : SHORTEST_ARC) / view.scale;
  const touching = { links: [], pixels: 0 };
  const passing = { links: [], pixels: 0 };
  const isInView = (x, y) => x >= box[0] && x <= box[2] && y >= box[1] && y <= box[3];
  for (let link = 0; link < linkFrom.length; link++) {
    if (link % SCAN === SCAN - 1) yield;
    const a = shape.at(linkFrom[link]);
    const b = shape.at(linkTo[link]);
    const x = points[a];
    const y = points[a + 1];
    const toX = points[b];
    const toY = points[b + 1];
    const length = a === b ? 0.5 : Math.abs(toX - x) + Math.abs(toY - y);
    if (length < shortest) continue;
    if (Math.max(x, toX) < box[0] || Math.min(x, toX) > box[2]) continue;
    if (Math.max(y, toY) < box[1] || Math.min(y, toY) > box[3]) continue;
    if (isHidden(shape, link, leastCoverage)) continue;
    const group = isInView(x, y) || isInView(toX, toY) ? touching : passing;
    group.links.push(link);
    group.pixels += Math.min(length * view.scale, view.width / 2);
  }
  return { touching, passing };
}

function strokeLinks(pen, links, colour, width, opacity, showsDirection) {
  const { shape } = pen;
  for (const link of links) {
    pen.moveTo(shape.linkFrom[link]);
    pen.link(shape.linkFrom[link], shape.linkTo[link]);
  }
  pen.stroke(colour, width, opacity);
  if (showsDirection && !shape.isStranded) paintArrowheads(pen, links, colour, opacity);
}

function paintArrowheads(pen, links, colour, opacity) {
  const { shape, view } = pen;
  const { points } = shape;
  for (const link of links) {
    const a = shape.at(shape.linkFrom[link]);
    const b = shape.at(shape.linkTo[link]);
    const length = Math.hypot(points[b] - points[a], points[b + 1] - points[a + 1]);
    if (length * view.scale < MEASURES.SHORTEST_ARROW) continue;
    const dx = (points[b] - points[a]) / length;
    const dy = (points[b + 1] - points[a + 1]) / length;
    const gap = pen.widthOf(shape.linkTo[link] >> 1) / 2 + 1;
    const x = view.screenX(points[b]) - gap * dx;
    const y = view.screenY(points[b + 1]) - gap * dy;
    pen.arrowhead(x, y, dx, dy, 4 + pen.width / 3, 2 + pen.width / 10);
  }
  pen.fill(colour, opacity);
  pen.context.beginPath();
}
