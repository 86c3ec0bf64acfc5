// Curves and outlines. A point is [x, y]; a curve is a Bézier spline and then its arrow's tip.

import { PALETTE } from "./palette.js";

export const VERTEX_HEIGHT = PALETTE.vertexHeight;
const ARROW = 9;

const pointsText = (points) => points.map(([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`).join(" ");
export const splinePath = (curve) => `M${pointsText([curve[0]])}C${pointsText(curve.slice(1, -1))}`;

/** Points along a curve, without its arrowhead. */
function flattened(curve, pieces = 12) {
  const points = [curve[0]];
  for (let first = 0; first + 4 < curve.length; first += 3) {
    for (let piece = 1; piece <= pieces; piece++) {
      const t = piece / pieces;
      const weights = [(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t ** 3];
      const along = (axis) => weights.reduce((sum, w, i) => sum + w * curve[first + i][axis], 0);
      points.push([along(0), along(1)]);
    }
  }
  return points;
}

export function midpoint(curve) {
  const points = flattened(curve);
  return points[points.length >> 1];
}

function distanceToCurve(curve, x, y) {
  const points = [...flattened(curve), curve.at(-1)];
  let least = Infinity;
  for (let i = 1; i < points.length; i++) {
    const [ax, ay] = points[i - 1];
    const [dx, dy] = [points[i][0] - ax, points[i][1] - ay];
    const along = ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy || 1);
    const t = Math.min(1, Math.max(0, along));
    least = Math.min(least, Math.hypot(ax + t * dx - x, ay + t * dy - y));
  }
  return least;
}

/** The topmost vertex at a point, or else the nearest arc within `reach`, or null. */
export function itemAt({ x, y }, vertices, arcs, reach) {
  const covers = (v) =>
    Math.abs(v.x - x) <= v.width / 2 + 2 && Math.abs(v.y - y) <= v.height / 2 + 2;
  const vertex = vertices.findLast(covers);
  if (vertex) return vertex;
  let [nearest, least] = [null, reach];
  for (const arc of arcs) {
    const distance = distanceToCurve(arc.curve, x, y);
    if (distance < least) [nearest, least] = [arc, distance];
  }
  return nearest;
}

/** The point `gap` outside a vertex's outline, in the direction of another point. */
function rim(vertex, [x, y], gap) {
  const angle = Math.atan2(y - vertex.y, x - vertex.x);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const reach = 0.5 / Math.hypot(cos / vertex.width, sin / vertex.height) + gap;
  return [vertex.x + cos * reach, vertex.y + sin * reach];
}

/** A gentle curve for an arc that has none, so that opposite arcs lie apart. */
export function bow(tail, head) {
  if (tail === head) {
    const loop = [
      [-9, 0],
      [-26, -34],
      [22, -38],
      [12, -10],
      [9, -1],
    ];
    return loop.map(([x, y]) => [tail.x + x, tail.y - tail.height / 2 + y]);
  }
  const [dx, dy] = [head.x - tail.x, head.y - tail.y];
  const middle = [tail.x + dx / 2 + dy * 0.12, tail.y + dy / 2 - dx * 0.12];
  const [start, base] = [rim(tail, middle, 2), rim(head, middle, 3 + ARROW)];
  const pulled = ([x, y]) => [(x + 2 * middle[0]) / 3, (y + 2 * middle[1]) / 3];
  return [start, pulled(start), pulled(base), base, rim(head, middle, 3)];
}

export function arrowheadPath(curve, width) {
  const [base, tip] = curve.slice(-2);
  const angle = Math.atan2(tip[1] - base[1], tip[0] - base[0]);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const [length, half] = [7.5 + width * 0.8, 2.2 + width * 0.85];
  const [x, y] = [tip[0] - cos * length, tip[1] - sin * length];
  return `M${pointsText([tip, [x - sin * half, y + cos * half], [x + sin * half, y - cos * half]])}Z`;
}

/** A vertex's outline in the shape `name`, as an SVG path, `grown` outwards by that much. */
export function outlinePath({ x, y, width, height = VERTEX_HEIGHT }, name, grown, scale = 1) {
  const shape = PALETTE.shapes[name];
  const margin = grown + shape.margin * height;
  const [w, h] = [(width / 2 + margin) * scale, (height / 2 + margin) * scale];
  const [cutX, cutY] = [shape.cut_x * 2 * h, shape.cut_y * 2 * h];
  const at = (dx, dy) => pointsText([[x + dx, y + dy]]);
  const turn = shape.rounded ? `A${cutX.toFixed(1)},${cutY.toFixed(1)} 0 0 1 ` : "L";
  return (
    `M${at(w - cutX, -h)}${turn}${at(w, cutY - h)}L${at(w, h - cutY)}${turn}${at(w - cutX, h)}` +
    `L${at(cutX - w, h)}${turn}${at(-w, h - cutY)}L${at(-w, cutY - h)}${turn}${at(cutX - w, -h)}Z`
  );
}

/** Opposite corners of each vertex, with room for its ring and notes, and of each caption. */
export function cornersOf(vertices, captions) {
  const points = [];
  for (const { x, y, width, note = "" } of vertices) {
    const reach = Math.max(width / 2 + 8, 3.4 * note.length);
    points.push([x - reach, y - 38], [x + reach, y + 30]);
  }
  for (const { text, x, y } of captions) {
    points.push([x - 4 * text.length, y - 12], [x + 4 * text.length, y + 12]);
  }
  return points;
}

/** The least box that holds these points. With none, it is a small one about the origin. */
export function boxAround(points) {
  if (!points.length) return { left: -1, top: -1, width: 2, height: 2 };
  const extreme = (pick, axis) => points.reduce((best, p) => pick(best, p[axis]), points[0][axis]);
  const [left, top] = [extreme(Math.min, 0), extreme(Math.min, 1)];
  return { left, top, width: extreme(Math.max, 0) - left, height: extreme(Math.max, 1) - top };
}

/** The box around some vertices, arcs and captions. */
export function boundsOf(vertices, arcs = [], captions = []) {
  const alongArcs = arcs.flatMap((arc) => flattened(arc.curve, 4));
  return boxAround([...alongArcs, ...cornersOf(vertices, captions)]);
}
