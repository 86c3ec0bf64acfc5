import assert from "node:assert/strict";
import { test } from "node:test";

import { Attempt } from "../../bubbles/teaching/exercises/static/attempt.js";

const option = (place, isRight, group = "") => ({ place, isRight, group, reason: `${place}.` });
const attemptAt = (response) => new Attempt({ response, solution: ["All.", "Because."] });

test("all the right options, and no other, make a right answer", () => {
  const attempt = attemptAt({ form: "all", options: [0, 1, 2].map((v) => option(v, v < 2)) });
  attempt.point({ vertex: 0 });
  attempt.point({ vertex: 2 });
  attempt.check();
  assert.equal(attempt.verdict.headline, "Not quite: 1 is missing, and 1 is wrong.");
  assert.deepEqual(attempt.marks().notes, { 0: "right", 1: "missed", 2: "wrong" });
  attempt.point({ vertex: 2 });
  assert.equal(attempt.verdict, null);
  attempt.point({ vertex: 1 });
  attempt.check();
  assert.deepEqual(attempt.verdict, { isRight: true, headline: "Right.", reasons: ["0.", "1."] });
});

test("a click on empty ground picks nothing, not even an option without a place", () => {
  const attempt = attemptAt({ form: "all", options: [option(null, true), option("0>1", true)] });
  attempt.point({ vertex: null, arc: null });
  assert.equal(attempt.picked.size, 0);
});

test("two vertices in turn pick the arc between them, within the chosen group", () => {
  const options = [option("0>1", false, "Remove"), option("1>0", true, "Add")];
  const attempt = attemptAt({ form: "one", options });
  attempt.chooseGroup("Add");
  attempt.point({ vertex: null, arc: [0, 1] });
  attempt.point({ vertex: 1 });
  assert.equal(attempt.verdict, null);
  attempt.point({ vertex: 0 });
  assert.equal(attempt.verdict.isRight, true);
});

test("a set counts once, and a collection is complete only with every set", () => {
  const attempt = attemptAt({
    form: "collect",
    options: [option("0>1"), option("1>2")],
    sentences: ["no", "yes"],
    sentenceOf: [0, 1, 0, 1],
    wanted: { 1: "A", 3: "B" },
  });
  const add = (...arcs) => {
    attempt.picked.clear();
    for (const arc of arcs) attempt.point({ arc });
    attempt.add();
    return attempt.verdict.headline;
  };
  assert.equal(add([1, 2]), "That is no bubble.");
  assert.equal(add([0, 1]), "Yes, A is a bubble.");
  assert.equal(add([0, 1]), "You already have A.");
  attempt.check();
  assert.equal(attempt.verdict.headline, "Not quite: 1 is missing.");
  add([0, 1], [1, 2]);
  attempt.check();
  assert.equal(attempt.verdict.isRight, true);
});

test("only a first try scores, and kept work comes back as it was", () => {
  const response = { form: "all", options: [0, 1].map((v) => option(v, v === 0)) };
  const attempt = attemptAt(response);
  attempt.check();
  attempt.point({ vertex: 0 });
  attempt.check();
  assert.equal(attempt.result, "mended");
  const again = attemptAt(response);
  again.restore(JSON.parse(JSON.stringify(attempt.toKept())));
  assert.deepEqual([again.result, again.verdict], ["mended", attempt.verdict]);
  const peeked = attemptAt(response);
  peeked.showSolution();
  peeked.point({ vertex: 0 });
  peeked.check();
  assert.equal(peeked.result, "shown");
});

test("kept work that does not fit is passed over", () => {
  const attempt = attemptAt({ form: "one", options: [option(0, true)] });
  attempt.restore({ picked: [7, "length"], found: 3, group: "?", isJudged: true, result: "A+" });
  assert.deepEqual([attempt.picked.size, attempt.verdict, attempt.result], [0, null, ""]);
});
