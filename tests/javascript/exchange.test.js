// What the browser does with answers of the server that come late.

import assert from "node:assert/strict";
import { test } from "node:test";

import { ServerExchange } from "../../bubbles/ui/pages/draw/static/server_exchange.js";
import { emptySketch } from "../../bubbles/ui/pages/draw/static/sketch.js";
import { storageLink } from "../../bubbles/ui/pages/draw/static/storage_link.js";
import { Answers } from "../../bubbles/ui/static/answers.js";

/** An editor's exchange with a session of this name, and the messages that it sends. */
function connected(library) {
  const [editor, messages, address] = [{}, [], { library, history: "history" }];
  storageLink.post = (message) => messages.push(message);
  const exchange = new ServerExchange(editor, () => ({ sketch: emptySketch(), typed: null }));
  exchange.receive(address, 0);
  return { exchange, editor, messages, receive: (heard) => exchange.receive(address, heard) };
}

test("the editor takes only the answer to its last change, and then the changes that waited", () => {
  const { exchange, editor, receive } = connected("first");
  const change = () => assert.fail("It should wait.");
  exchange.send(false);
  exchange.send(true);
  exchange.whenReady(change);
  assert.deepEqual(receive(1), { isOtherDrawing: false, isUpToDate: false, delayed: [] });
  assert.ok(editor.ariaBusy);
  assert.deepEqual(receive(2), { isOtherDrawing: false, isUpToDate: true, delayed: [change] });
  assert.ok(!editor.ariaBusy);
});

test("typing is sent once, after a pause, and no answer replaces it before then", (t) => {
  t.mock.timers.enable({ apis: ["setTimeout"] });
  const { exchange, messages, receive } = connected("second");
  for (let letter = 0; letter < 3; letter++) {
    exchange.sendTypedSoon();
    t.mock.timers.tick(200);
  }
  assert.ok(!messages.length && !receive(0).isUpToDate);
  t.mock.timers.tick(200);
  assert.deepEqual(
    messages.map(({ number }) => number),
    [1],
  );
});

test("an answer to an earlier click on a row is shown only if no other follows", (t) => {
  t.mock.timers.enable({ apis: ["setTimeout"] });
  const [answers, shown] = [new Answers(), []];
  const receive = (heard) => answers.receive(heard, () => shown.push(heard));
  answers.expect(2);
  receive(1);
  receive(2);
  t.mock.timers.tick(10_000);
  answers.expect(4);
  receive(3);
  assert.deepEqual(shown, [2]);
  t.mock.timers.tick(10_000);
  assert.deepEqual(shown, [2, 3]);
});
