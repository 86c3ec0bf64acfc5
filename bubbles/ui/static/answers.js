// Keeps the answer to an earlier click from undoing what a later click has shown.

const PATIENCE_MILLISECONDS = 3000;

export class Answers {
  #clickTime = 0;
  #timer = null;

  /** The effect of the click at this time is on show, ahead of the server's answer. */
  expect(clickTime) {
    clearTimeout(this.#timer);
    this.#clickTime = clickTime;
  }

  /**
   * Call `show` now if the server has `heard` the last click. If not, call it only when no other
   * answer follows, since that click may have been lost.
   */
  receive(heard, show) {
    clearTimeout(this.#timer);
    const accept = () => {
      this.#clickTime = 0;
      show();
    };
    if (heard >= this.#clickTime) accept();
    else this.#timer = setTimeout(accept, PATIENCE_MILLISECONDS);
  }
}
