import assert from "node:assert/strict";
import { test } from "node:test";

import {
  Refusal,
  addArc,
  freshName,
  nameMeant,
  removeArc,
  removeVertex,
  renameVertex,
  reverseArc,
  shiftArc,
} from "../../bubbles/ui/pages/draw/static/sketch.js";

/** An arc from "tail>head" or "tail>head>weight". */
function arc(text) {
  const [tail, head, weight] = text.split(">");
  return { tail, head, weight: weight ? Number(weight) : null };
}

function sketchOf(text, doubled = false) {
  const arcs = text.split(" ").map(arc);
  const names = new Set(arcs.flatMap(({ tail, head }) => [tail, head]));
  return { vertices: [...names].map((name) => ({ name, origin: name })), arcs, doubled };
}

const textOf = ({ arcs }) =>
  arcs.map(({ tail, head, weight }) => [tail, head, weight].filter(Boolean).join(">")).join(" ");

test("a change keeps the order and the weights of arcs, and leaves the old sketch alone", () => {
  const sketch = sketchOf("s>a>2 a>t>3 s>t>4");
  const before = structuredClone(sketch);
  assert.equal(textOf(reverseArc(sketch, arc("a>t"))), "s>a>2 t>a>3 s>t>4");
  assert.equal(textOf(shiftArc(sketch, arc("s>t"), -1)), "s>t>4 a>t>3 s>a>2");
  assert.equal(textOf(removeVertex(sketch, "a")), "s>t>4");
  const renamed = renameVertex(sketch, "a", "b");
  assert.equal(textOf(renamed), "s>b>2 b>t>3 s>t>4");
  assert.equal(renamed.vertices[1].origin, "a");
  assert.deepEqual(sketch, before);
});

test("both strands of a doubled graph change together", () => {
  const sketch = sketchOf("1+>2+ 2->1-", true);
  assert.equal(textOf(addArc(sketch, arc("2+>1+"))), "1+>2+ 2->1- 2+>1+ 1->2-");
  assert.equal(textOf(addArc(sketch, arc("1+>1-"))), "1+>2+ 2->1- 1+>1-", "its own mirror");
  assert.equal(textOf(reverseArc(sketch, arc("1+>2+"))), "2+>1+ 1->2-");
  assert.equal(textOf(removeArc(sketch, arc("2->1-"))), "");
  assert.equal(textOf(renameVertex(sketch, "1-", nameMeant(sketch, "1-", " x "))), "x+>2+ 2->x-");
  assert.equal(removeVertex(sketch, "1+").vertices.length, 2);
});

test("what cannot be done is refused with its reason", () => {
  const sketch = sketchOf("a>b b>a b>b");
  for (const [change, reason] of [
    [() => addArc(sketch, arc("a>b")), /is there already/],
    [() => addArc(sketch, arc("a>x")), /no vertex named x/],
    [() => reverseArc(sketch, arc("a>b")), /b → a is there already/],
    [() => reverseArc(sketch, arc("b>b")), /its own reverse/],
    [() => renameVertex(sketch, "a", "b"), /named b already/],
    [() => renameVertex(sketch, "a", "x\ty"), /control characters/],
    [() => shiftArc(sketch, arc("b>a"), -1), /no further/],
  ]) {
    assert.throws(change, (error) => error instanceof Refusal && reason.test(error.message));
  }
});

test("a fresh name is in the style of the others", () => {
  const sketches = [sketchOf("a>c"), sketchOf("1>3"), sketchOf("1+>2+ 2->1-", true)];
  assert.deepEqual(sketches.map(freshName), ["b", "2", "3+"]);
});
