import assert from "node:assert/strict";
import { test } from "node:test";

import { Run } from "../../bubbles/teaching/player/static/run.js";

const VALUES = [null, "stack", "blocked", 3, 5];
const [A, B, WORK] = [0, 1, 2];
// Each step is its depth and its changes, as slots and values.
const STEPS = [
  [0, []],
  [0, [A, "stack", WORK, 3]],
  [1, [B, "stack"]],
  [2, [B, null, B, "blocked"]],
  [1, [WORK, 5]],
  [0, [A, null]],
];
const STATES = [
  {},
  { 7: "stack" },
  { 7: "stack", 8: "stack" },
  { 7: "stack", 8: "blocked" },
  { 7: "stack", 8: "blocked" },
  { 8: "blocked" },
];

/** A run at a step, in the form that payload.py writes. Its vertices are 7 and 8. */
function runAt(index) {
  const starts = [0];
  for (const [, changes] of STEPS) starts.push(starts.at(-1) + changes.length / 2);
  const changes = STEPS.flatMap(([, each]) => each);
  const run = new Run({
    layers: Object.entries({ vertex: [7, 8], work: [0] }),
    values: VALUES,
    line: STEPS.map(() => 0),
    depth: STEPS.map(([depth]) => depth),
    starts,
    changes: changes.map((each, at) => (at % 2 ? VALUES.indexOf(each) : each)),
  });
  run.seek(index);
  return run;
}

const atEachStep = (read) => STEPS.map((_, index) => read(runAt(index)));

test("seeking from any step to any other gives that step's state", () => {
  for (const [to, state] of STATES.entries()) {
    for (const run of atEachStep((each) => each)) {
      run.seek(to);
      assert.deepEqual(run.layer("vertex"), state);
    }
  }
  assert.deepEqual([runAt(-4).index, runAt(99).index], [0, 5]);
});

test("stepping over a call stops at the next step that is no deeper", () => {
  assert.deepEqual(
    atEachStep((run) => run.afterCall()),
    [1, 5, 4, 4, 5, 5],
  );
});

test("a vertex's last change may be this step, and its next may not", () => {
  assert.deepEqual(
    atEachStep((run) => run.changeOf(8, -1)),
    [null, null, 2, 3, 3, 3],
  );
  assert.deepEqual(
    atEachStep((run) => run.changeOf(8, 1)),
    [2, 2, 3, null, null, null],
  );
});

test("a layer differs from the step before only if this step changes it", () => {
  const changed = atEachStep((run) => Number(run.differs("work", Math.max(run.index - 1, 0))));
  assert.deepEqual(changed, [0, 1, 0, 0, 1, 0]);
  assert.ok(runAt(3).differs("work", 4) && runAt(3).differs("work", null));
});

test("a plotted number holds until it is changed", () => {
  assert.deepEqual([...runAt(0).series("work")], [0, 3, 3, 3, 5, 5]);
});
