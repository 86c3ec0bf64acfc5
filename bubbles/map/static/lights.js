// What stands out on a map: glows behind segments, and legs, paths and genes along them.

import MEASURES from "python:bubbles.map.measures.for_browser";
import { paintHalo } from "./areas.js";
import { Crowd } from "./pen.js";
import { touches } from "./shape.js";

// A painter yields after drawing so many points, or after looking at so many steps.
const BATCH = 400;
const SCAN = 10_000;
// What is lit but smaller than this many pixels gets a ring.
const RINGED_BELOW = 16;
const RING_RADIUS = 14;
const RING_SPACING = 24;

/** The lights of a layer, each with its steps and its box. */
export function measureLights(layer, shape) {
  let first = 0;
  return layer.lights.map((light) => {
    const steps = layer.steps.subarray(first, first + light.steps);
    first += light.steps;
    return { ...light, steps, box: shape.boxOf(steps) };
  });
}

export function* paintGlows(pen, { lights }) {
  for (const { form, steps, colour } of lights) {
    if (form === "glow") yield* paintHalo(pen, steps, pen.tint(colour, MEASURES.GLOW_TINT));
  }
}

/** Paint the walks, and ring what is lit but tiny. Return where the genes' names can stand. */
export function* paintWalks(pen, { lights }) {
  const { view } = pen;
  const paths = lights.filter(({ form }) => form === "path");
  const shared =
    (MEASURES.STRIPES_FACTOR * pen.width) / Math.max(paths.length, MEASURES.FEWEST_STRIPES);
  const lane = Math.max(shared, MEASURES.NARROWEST_STRIPE);
  const names = [];
  const rings = new Crowd(view, RING_SPACING);
  let genes = 0;
  for (const light of lights) {
    const { form, colour, box } = light;
    if (form === "gene") genes++;
    if (!touches(box, 0, pen.box)) continue;
    const pixels = Math.max(box[2] - box[0], box[3] - box[1]) * view.scale;
    if (form === "path") {
      const beside = lane * (paths.indexOf(light) - (paths.length - 1) / 2);
      yield* paintWalk(pen, light, beside, lane - MEASURES.STRIPE_GAP);
    } else if (form === "gene") {
      // Neighbours may overlap, so they take two lanes in turn.
      const beside = pen.width / 2 + MEASURES.GENE_GAP + MEASURES.GENE_LANE * (genes % 2);
      const place = yield* paintWalk(pen, light, beside, MEASURES.GENE_WIDTH);
      if (place) names.push({ ...place, text: light.label, colour, pixels });
    } else {
      const width = Math.max(MEASURES.LEG_SHARE * pen.width, MEASURES.THINNEST_LEG);
      if (form === "leg") yield* paintWalk(pen, light, 0, width);
      const x = view.screenX((box[0] + box[2]) / 2);
      const y = view.screenY((box[1] + box[3]) / 2);
      if (pixels < RINGED_BELOW && rings.take(x, y)) {
        pen.bead(x, y, RING_RADIUS);
        pen.stroke("ink", 1.5);
      }
    }
  }
  return names;
}

/** Stroke a walk so many pixels to its left. Return the middle of its longest part in view. */
function* paintWalk(pen, light, beside, width) {
  const { context, view } = pen;
  let longest = [];
  for (const run of runsInView(pen, light, Math.max(MEASURES.FINEST_WALK, Math.abs(beside)))) {
    yield;
    if (!run) continue;
    const line = shifted(run, beside);
    for (const [place, { x, y }] of line.entries()) {
      // A line of no length would not be drawn.
      context.lineTo(place ? x + 0.01 : x, y);
      if (place % BATCH < BATCH - 1) continue;
      yield pen.stroke(light.colour, width);
      context.moveTo(x, y);
    }
    pen.stroke(light.colour, width);
    if (light.form === "gene" && run.isLast && run.length > 3) {
      const { x, y, dx, dy } = line.at(-1);
      pen.arrowhead(x + 8 * dx, y + 8 * dy, dx, dy, 9, 5);
      pen.fill(light.colour);
      context.beginPath();
    }
    const seen = line.filter(({ x, y }) => x > 0 && x < view.width && y > 0 && y < view.height);
    if (seen.length > longest.length) longest = seen;
  }
  return longest[longest.length >> 1];
}

/** The stretches of a walk that are in view, as lists of pixels. A null only marks work done. */
function* runsInView(pen, { steps, trim }, finest) {
  const { shape, view } = pen;
  const isNear = (place) => place >= 0 && shape.touches(steps[place] >> 1, pen.box);
  let run = [];
  const add = (segment, share, always) => {
    const place = shape.along(segment, share);
    const x = view.screenX(place.x);
    const y = view.screenY(place.y);
    const last = run.at(-1);
    const isApart = !last || Math.abs(x - last.x) + Math.abs(y - last.y) >= finest;
    if (always || isApart) run.push({ x, y });
  };
  for (let place = 0; place < steps.length; place++) {
    if (place % SCAN === SCAN - 1) yield null;
    const isLast = place === steps.length - 1;
    if (!isNear(place) && !isNear(place - 1) && (isLast || !isNear(place + 1))) {
      if (run.length) {
        yield run;
        run = [];
      }
      continue;
    }
    const segment = steps[place] >> 1;
    const isBack = steps[place] & 1;
    const from = place ? 0 : trim[0];
    const to = isLast ? 1 - trim[1] : 1;
    const drawn = shape.start[segment + 1] - shape.start[segment] - 1;
    const pieces = Math.min(drawn, Math.ceil((shape.lengths[segment] * view.scale) / finest)) || 1;
    for (let piece = Math.floor(from * pieces); piece <= Math.ceil(to * pieces); piece++) {
      const share = Math.max(from, Math.min(piece / pieces, to));
      add(segment, isBack ? 1 - share : share, isLast && share === to && run.length < 2);
    }
  }
  if (run.length) yield Object.assign(run, { isLast: isNear(steps.length - 1) });
}

/** A line moved sideways, with the direction at each of its points. */
function shifted(line, beside) {
  return line.map(({ x, y }, place) => {
    const before = line[place - 1] ?? { x, y };
    const after = line[place + 1] ?? { x, y };
    const length = Math.hypot(after.x - before.x, after.y - before.y) || 1;
    const dx = (after.x - before.x) / length;
    const dy = (after.y - before.y) / length;
    return { x: x + beside * dy, y: y - beside * dx, dx, dy };
  });
}
