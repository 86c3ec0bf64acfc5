import assert from "node:assert/strict";
import { test } from "node:test";

import { cursorAfter } from "../../bubbles/drawing/canvas/cursor.js";
import {
  VERTEX_HEIGHT,
  arrowheadPath,
  boundsOf,
  bow,
  itemAt,
  midpoint,
} from "../../bubbles/drawing/canvas/geometry.js";
import { textWidth, wrapped } from "../../bubbles/drawing/canvas/text_width.js";

const vertex = (id, x, y, width = VERTEX_HEIGHT) => ({ id, x, y, width, height: VERTEX_HEIGHT });
/** A level arc from x = 0 to its tip at x = 99. */
const level = (y) => ({ curve: [0, 30, 60, 90, 99].map((x) => [x, y]) });
const distance = ([x, y], centre) => Math.hypot(x - centre.x, y - centre.y);

test("the midpoint of a curve leaves out its arrowhead", () => {
  assert.deepEqual(midpoint(level(0).curve), [45, 0]);
});

test("an arrowhead has its tip at the curve's end, and its barbs behind on both sides", () => {
  const numbers = arrowheadPath(level(0).curve, 1).match(/-?[\d.]+/g);
  const [tipX, tipY, oneX, oneY, otherX, otherY] = numbers.map(Number);
  assert.deepEqual([tipX, tipY], [99, 0]);
  assert.ok(oneX === otherX && 85 < oneX && oneX < 95 && oneY * otherY < 0);
});

test("a bow runs from rim to rim, and opposite bows lie on opposite sides", () => {
  const [a, b] = [vertex(0, 0, 0), vertex(1, 200, 0)];
  const [there, back] = [bow(a, b), bow(b, a)];
  for (const gap of [distance(there[0], a), distance(there.at(-1), b)]) {
    assert.ok(VERTEX_HEIGHT / 2 < gap && gap < VERTEX_HEIGHT / 2 + 4);
  }
  assert.ok(midpoint(there)[1] * midpoint(back)[1] < -25);
  assert.ok(midpoint(bow(a, a))[1] < -VERTEX_HEIGHT, "a loop stands above its vertex");
});

test("a point picks the topmost vertex, or else the nearest arc within reach", () => {
  const [under, over] = [vertex(0, 50, 0, 60), vertex(1, 50, 0)];
  const [upper, lower] = [level(0), level(10)];
  const at = (x, y) => itemAt({ x, y }, [under, over], [upper, lower], 8);
  assert.equal(at(50, 0), over);
  assert.equal(at(22, 0), under);
  assert.equal(at(10, 4), upper);
  assert.equal(at(10, 6), lower);
  assert.equal(at(104, 0), upper, "the arrowhead counts");
  assert.equal(at(10, 19), null);
  assert.equal(at(130, 0), null, "an arc does not go on past its end");
});

test("bounds hold wide vertices, long notes, arcs and captions", () => {
  const edges = (...parts) => {
    const { left, top, width, height } = boundsOf(...parts);
    return { left, top, right: left + width, bottom: top + height };
  };
  assert.ok(edges([vertex(0, 0, 0, 200)]).left <= -100);
  assert.ok(edges([{ ...vertex(0, 0, 0), note: "x".repeat(40) }]).right > 100);
  assert.equal(edges([vertex(0, 0, 0)], [level(300)]).bottom, 300);
  assert.ok(edges([], [], [{ text: "G", x: 0, y: -200 }]).top < -200);
  assert.ok(boundsOf([]).width > 0);
});

test("the keyboard's cursor moves by direction, in order, and through a vertex's arcs", () => {
  const vertices = [vertex(0, 0, 0), vertex(1, -90, 0), vertex(2, 90, 0), vertex(3, 0, -90)];
  vertices.push(vertex(4, 0, 90), vertex(5, 180, 0));
  const arcs = [1, 2].map((head) => ({ tail: 0, head, curve: [] }));
  const after = (key, item) => cursorAfter(key, item, vertices, arcs);
  const arrows = ["ArrowLeft", "ArrowRight", "ArrowUp", "ArrowDown"];
  assert.deepEqual(
    arrows.map((key) => after(key, vertices[0]).id),
    [1, 2, 3, 4],
  );
  assert.equal(after("ArrowRight", vertices[5]), vertices[5]);
  assert.equal(after("n", vertices[5]), vertices[0]);
  assert.deepEqual(
    [vertices[0], ...arcs].map((item) => after("a", item)),
    [...arcs, vertices[0]],
  );
  assert.equal(after("x", vertices[0]), undefined);
});

test("a sentence wraps between words, and keeps a short bubble whole", () => {
  assert.equal(textWidth("a̅", 10), textWidth("a", 10));
  const lines = wrapped("It outputs (s a t, s t) at once", 10, textWidth("It outputs (s", 10));
  assert.deepEqual(lines, ["It outputs", "(s a t, s t)", "at once"]);
});
