// What stands out on a map: glows behind segments, and legs, paths and genes along them.

import { paintHalo } from "./areas.js";
import { Crowd } from "./pen.js";
import { touches } from "./shape.js";

// Points of a walk that lie closer than this many pixels are left out.
const FINEST = 2.5;
const BATCH = 400;
const SCAN = 10_000;
const RINGED_BELOW = 16;

/** The lights of a layer, each with its steps and its box. */
export function measureLights(layer, shape) {
  let first = 0;
  return layer.lights.map((light) => {
    const steps = layer.steps.subarray(first, (first += light.steps));
    return { ...light, steps, box: shape.boxOf(steps) };
  });
}

export function* paintGlows(pen, { lights }) {
  for (const { form, steps, colour } of lights) {
    if (form === "glow") yield* paintHalo(pen, steps, pen.tint(colour, 0.65), 10);
  }
}

/** Paint the walks, and ring what is lit but tiny. Return where the genes' names can stand. */
export function* paintWalks(pen, { lights }) {
  const { view } = pen;
  const paths = lights.filter(({ form }) => form === "path");
  const lane = Math.max(2.6, Math.min(pen.width / 2, (1.4 * pen.width) / paths.length));
  const [names, rings] = [[], new Crowd(view, 24)];
  let genes = 0;
  for (const light of lights) {
    const { form, colour, box } = light;
    genes += form === "gene" ? 1 : 0;
    if (!touches(box, 0, pen.box)) continue;
    const pixels = Math.max(box[2] - box[0], box[3] - box[1]) * view.scale;
    if (form === "path") {
      const beside = lane * (paths.indexOf(light) - (paths.length - 1) / 2);
      yield* paintWalk(pen, light, beside, lane - 0.4);
    } else if (form === "gene") {
      // Neighbours may overlap, so they take two lanes in turn.
      const beside = pen.width / 2 + 8 + 6 * (genes % 2);
      const place = yield* paintWalk(pen, light, beside, 3);
      if (place) names.push({ ...place, text: light.label, colour, pixels });
    } else {
      if (form === "leg") yield* paintWalk(pen, light, 0, Math.max(0.6 * pen.width, 3.5));
      const [x, y] = [view.screenX((box[0] + box[2]) / 2), view.screenY((box[1] + box[3]) / 2)];
      if (pixels < RINGED_BELOW && rings.take(x, y)) {
        pen.bead(x, y, 14);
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
  for (const run of runsInView(pen, light, Math.max(FINEST, Math.abs(beside)))) {
    yield;
    if (!run) continue;
    const line = shifted(run, beside);
    for (const [place, { x, y }] of line.entries()) {
      context.lineTo(x + (place ? 0.01 : 0), y);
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
    const [x, y, last] = [view.screenX(place.x), view.screenY(place.y), run.at(-1)];
    if (always || !last || Math.abs(x - last.x) + Math.abs(y - last.y) >= finest)
      run.push({ x, y });
  };
  for (let place = 0; place < steps.length; place++) {
    if (place % SCAN === SCAN - 1) yield null;
    const isLast = place === steps.length - 1;
    if (!isNear(place) && !isNear(place - 1) && (isLast || !isNear(place + 1))) {
      if (run.length) yield run;
      if (run.length) run = [];
      continue;
    }
    const [segment, isBack] = [steps[place] >> 1, steps[place] & 1];
    const [from, to] = [place ? 0 : trim[0], isLast ? 1 - trim[1] : 1];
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
    const [before, after] = [line[place - 1] ?? { x, y }, line[place + 1] ?? { x, y }];
    const length = Math.hypot(after.x - before.x, after.y - before.y) || 1;
    const [dx, dy] = [(after.x - before.x) / length, (after.y - before.y) / length];
    return { x: x + beside * dy, y: y - beside * dx, dx, dy };
  });
}
