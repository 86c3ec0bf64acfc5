import assert from "node:assert/strict";
import { test } from "node:test";

import { Camera } from "../../bubbles/drawing/canvas/camera.js";
import { boundsOf } from "../../bubbles/drawing/canvas/geometry.js";

const STAGE = { clientWidth: 800, clientHeight: 400 };

/** A camera on a row of vertices, with a stand-in for vis-network that only keeps the view. */
function cameraOnRow(count) {
  const row = Array.from({ length: count }, (_, id) => ({ id, x: 100 * id, y: 0, width: 34 }));
  const view = { position: { x: 0, y: 0 }, scale: 1 };
  const network = {
    moveTo: (change) => Object.assign(view, change),
    getScale: () => view.scale,
    getViewPosition: () => view.position,
    canvasToDOM: ({ x, y }) => ({
      x: (x - view.position.x) * view.scale + STAGE.clientWidth / 2,
      y: (y - view.position.y) * view.scale + STAGE.clientHeight / 2,
    }),
    setSize() {},
    redraw() {},
  };
  const canvas = { network, vertices: new Map(row.map((v) => [v.id, v])), largestFit: 1.7 };
  const camera = new Camera(canvas, STAGE, (ids) => boundsOf(ids?.map((id) => row[id]) ?? row));
  const sees = (id) => Math.abs(network.canvasToDOM(row[id]).x - 400) < 400;
  return { camera, view, sees };
}

test("a small scene is shown whole, and a large one legibly around its focus", () => {
  const small = cameraOnRow(10);
  small.camera.frame([9]);
  assert.ok(small.sees(0) && small.sees(9));
  const { camera, view, sees } = cameraOnRow(100);
  camera.frame([70, 71]);
  assert.ok(view.scale >= 0.6 && sees(70) && sees(71) && !sees(0));
});

test("revealing moves the view only for a vertex that is outside it", () => {
  const { camera, view, sees } = cameraOnRow(100);
  camera.reveal([2]);
  assert.deepEqual(view.position, { x: 0, y: 0 });
  camera.reveal([50]);
  assert.ok(sees(50) && view.scale === 1);
});

test("keys zoom in, out and to everything, and that view outlasts a resize", () => {
  const { camera, view, sees } = cameraOnRow(100);
  assert.ok(camera.zoom("+") && view.scale > 1);
  assert.ok(camera.zoom("-") && camera.zoom("-") && view.scale < 1);
  assert.ok(camera.zoom("0") && !camera.zoom("x"));
  camera.resize([70]);
  assert.ok(sees(0) && sees(99));
});
