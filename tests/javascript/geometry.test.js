import assert from "node:assert/strict";
import { test } from "node:test";

import { midpoint } from "../../bubbles/drawing/canvas/geometry.js";

const STRAIGHT = [
  [0, 0],
  [30, 0],
  [60, 0],
  [90, 0],
  [99, 0],
];

test("the midpoint of a curve leaves out its arrowhead", () => {
  assert.deepEqual(midpoint(STRAIGHT), [45, 0]);
});
