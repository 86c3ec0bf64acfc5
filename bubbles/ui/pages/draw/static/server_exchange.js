// The editor's exchange with the server.
//
// A change on the canvas shows at once, and the server's answer adds the text, the curves and the
// lit bubble. Only the server reads text and lays out, so after those the next change waits for it.

import { bare } from "./sketch.js";
import { storageLink } from "./storage_link.js";

const TYPING_MILLISECONDS = 350;
const SWITCH_MILLISECONDS = 5000;

/** The number of the last message, and the session that it went to. */
const sent = { number: 0, library: null };

export class ServerExchange {
  #address = null;
  /** Changes that wait for the server's answer, or null if they need not. */
  #waiting = null;
  /** The timer for typed text that is not sent yet. */
  #typing = null;

  /** `editor` is marked busy until the server has answered. `present()` gives its state. */
  constructor(editor, present) {
    Object.assign(this, { editor, present });
  }

  /** Whether this is another drawing, whether it answers the last change, and what waited for that. */
  receive(address, heard) {
    const isNew = address.history !== this.#address?.history;
    if (isNew) {
      this.sendTyped();
      this.#waiting = null;
    }
    if (address.library !== sent.library)
      Object.assign(sent, { number: heard, library: address.library });
    this.#address = address;
    const isAnswer = heard >= sent.number && this.#typing === null;
    const waited = (isAnswer && this.#waiting) || [];
    if (isAnswer) this.#waiting = null;
    this.editor.ariaBusy = !isAnswer;
    return { isNew, isAnswer, waited };
  }

  whenReady(change) {
    this.sendTyped();
    if (this.#waiting) this.#waiting.push(change);
    else change();
  }

  send(needsAnswer) {
    const { sketch, typed } = this.present();
    if (needsAnswer) this.#waiting ??= [];
    this.editor.ariaBusy = true;
    const number = ++sent.number;
    storageLink.post({ ...this.#address, number, sketch: bare(sketch), typed });
  }

  sendTypedSoon(milliseconds = TYPING_MILLISECONDS) {
    clearTimeout(this.#typing);
    this.#typing = setTimeout(() => this.sendTyped(), milliseconds);
    this.editor.ariaBusy = true;
  }

  sendTyped() {
    if (this.#typing === null) return;
    clearTimeout(this.#typing);
    this.#typing = null;
    this.send(true);
  }

  /** A message would cancel a page switch under way, so after a link it goes when the page does. */
  leaveText(next) {
    if (this.#typing !== null && next?.matches("a")) this.sendTypedSoon(SWITCH_MILLISECONDS);
    else this.sendTyped();
  }
}
