import assert from "node:assert/strict";
import { test } from "node:test";

import { UndoHistory } from "../../bubbles/ui/pages/draw/static/history.js";

function historyOf(first, ...later) {
  const history = Object.assign(new UndoHistory(), { present: first });
  for (const state of later) history.push(state);
  return history;
}

/** The states that a move passes through, until it can go no further. */
function visited(history, move) {
  const states = [];
  while (history[move]()) states.push(history.present);
  return states;
}

test("undo and redo pass through every state", () => {
  const history = historyOf("a", "b", "c");
  assert.deepEqual(visited(history, "undo"), ["b", "a"]);
  assert.deepEqual(visited(history, "redo"), ["b", "c"]);
});

test("a change after an undo leaves nothing to redo", () => {
  const history = historyOf("a", "b", "c");
  history.undo();
  history.push("d");
  assert.deepEqual(visited(history, "redo"), []);
  assert.deepEqual(visited(history, "undo"), ["b", "a"]);
});

test("quick changes of one kind are undone together, up to a pause or another kind", (t) => {
  const history = historyOf("");
  const push = (time, state, kind) => {
    t.mock.method(performance, "now", () => time);
    history.push(state, kind);
  };
  push(0, "s", "typing");
  push(1000, "s a", "typing");
  push(9000, "s a t", "typing");
  push(9001, "moved", "nudging");
  assert.deepEqual(visited(history, "undo"), ["s a t", "s a", ""]);
});

test("only the latest 200 states and 20 histories are kept", () => {
  const states = visited(historyOf(...Array(300).keys()), "undo");
  assert.deepEqual([states.length, states.at(-1)], [200, 99]);
  const [forgotten, used] = ["forgotten", "used"].map(UndoHistory.named);
  for (let number = 0; number < 30; number++) {
    UndoHistory.named(number);
    assert.equal(UndoHistory.named("used"), used);
  }
  assert.notEqual(UndoHistory.named("forgotten"), forgotten);
});
