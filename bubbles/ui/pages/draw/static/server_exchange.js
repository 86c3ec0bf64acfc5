// The editor's exchange with the server.
//
// A change on the canvas shows at once, and the server's answer adds the text, the curves and the
// lit bubble. Only the server can read typed text or place a vertex. A change that follows one of
// those must therefore wait for the answer.

import { withoutLooks } from "./sketch.js";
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

  /**
   * Note a message of the server, which has read ours up to the number `heard`.
   *
   * In the result, `isOtherDrawing` says that the editor must start afresh, and `isUpToDate` that
   * the server has seen every change. Only then does `delayed` hold the changes that had to wait.
   */
  receive(address, heard) {
    const isOtherDrawing = address.history !== this.#address?.history;
    if (isOtherDrawing) {
      this.sendTyped();
      this.#waiting = null;
    }
    if (address.library !== sent.library)
      Object.assign(sent, { number: heard, library: address.library });
    this.#address = address;
    const isUpToDate = heard >= sent.number && this.#typing === null;
    const delayed = (isUpToDate && this.#waiting) || [];
    if (isUpToDate) this.#waiting = null;
    this.editor.ariaBusy = !isUpToDate;
    return { isOtherDrawing, isUpToDate, delayed };
  }

  /** Make a change now, or after the answer that it depends on. */
  whenReady(change) {
    this.sendTyped();
    if (this.#waiting) this.#waiting.push(change);
    else change();
  }

  /** Send the whole sketch. With `needsAnswer`, later changes wait until the server has replied. */
  send(needsAnswer) {
    const { sketch, typed } = this.present();
    if (needsAnswer) this.#waiting ??= [];
    this.editor.ariaBusy = true;
    const number = ++sent.number;
    storageLink.post({ ...this.#address, number, sketch: withoutLooks(sketch), typed });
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

  /**
   * The focus leaves the text for the element `next`. If that is a link, a message now would cancel
   * the page switch, so the text is sent when the editor is removed.
   */
  leaveText(next) {
    if (this.#typing !== null && next?.matches("a")) this.sendTypedSoon(SWITCH_MILLISECONDS);
    else this.sendTyped();
  }
}
