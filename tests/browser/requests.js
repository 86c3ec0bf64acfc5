// Numbers a page's requests, and gives it `whenAnswered`, which waits for the answer to the last.
// The server repeats the number in the attribute data-answers: see bubbles/ui/requests.py.

(() => {
  // The fields of Streamlit's protocol buffers.
  const BACK = { rerun: 11, uploadAddresses: 16 };
  const RERUN = { query: 1, fragment: 5, isAutomatic: 6 };
  const FORWARD = { delta: 5, finished: 6, uploadAddresses: 19 };
  const DELTA_FRAGMENT = 8;
  const WHOLE_PAGE_FINISHED = 0;
  const WITH_LENGTH = 2;
  // A longer timer is a time-out or ends a message, and a longer chain is an animation.
  const LONGEST_PAUSE_MILLISECONDS = 1000;
  const LONGEST_CHAIN = 3;

  const pause = setTimeout.bind(window);
  const requests = [];
  const unfinished = new Set();
  let uploadsAsked = 0;
  let fragmentsOnPage = new Set();
  let fragmentsOfRun = new Set();

  /** The numbers and byte strings of a message, by their field. */
  function fieldsOf(bytes = []) {
    const fields = {};
    let at = 0;
    const readNumber = () => {
      let number = 0;
      for (let weight = 1; ; weight *= 128) {
        const byte = bytes[at++];
        number += (byte & 127) * weight;
        if (!(byte & 128)) return number;
      }
    };
    while (at < bytes.length) {
      const tag = readNumber();
      const number = readNumber();
      fields[tag >> 3] = (tag & 7) === WITH_LENGTH ? bytes.subarray(at, (at += number)) : number;
    }
    return fields;
  }

  function encodeField(field, bytes) {
    const size = [];
    let rest = bytes.length;
    for (; rest > 127; rest >>= 7) size.push((rest & 127) | 128);
    return [(field << 3) | WITH_LENGTH, ...size, rest, ...bytes];
  }

  const textOf = (bytes) => new TextDecoder().decode(bytes);

  /** A field that is written again at the end of a message takes the place of the first. */
  function numbered(bytes) {
    const message = fieldsOf(bytes);
    if (message[BACK.uploadAddresses]) uploadsAsked += 1;
    const rerun = fieldsOf(message[BACK.rerun]);
    if (!message[BACK.rerun]) return bytes;
    if (!rerun[RERUN.isAutomatic]) requests.push({ fragment: textOf(rerun[RERUN.fragment]) });
    const query = new URLSearchParams(textOf(rerun[RERUN.query]));
    query.set("request", requests.length);
    const encoded = encodeField(RERUN.query, new TextEncoder().encode(query));
    return new Uint8Array([...bytes, ...encodeField(BACK.rerun, encoded)]);
  }

  function note({ data }) {
    const message = fieldsOf(new Uint8Array(data));
    if (message[FORWARD.uploadAddresses]) uploadsAsked -= 1;
    fragmentsOfRun.add(textOf(fieldsOf(message[FORWARD.delta])[DELTA_FRAGMENT]));
    if (message[FORWARD.finished] === undefined) return;
    if (message[FORWARD.finished] === WHOLE_PAGE_FINISHED) fragmentsOnPage = fragmentsOfRun;
    fragmentsOfRun = new Set();
  }

  const send = WebSocket.prototype.send;
  WebSocket.prototype.send = function (bytes) {
    this.addEventListener("message", note);
    const message = numbered(new Uint8Array(bytes));
    const deliver = () => send.call(this, message);
    // A test can make `window.held` a list, in which messages then wait.
    if (window.held) window.held.push(deliver);
    else deliver();
  };

  // Timers, transfers and modules that are still loading can each lead to a request or a drawing.
  function track(promise) {
    unfinished.add(promise);
    const forget = () => unfinished.delete(promise);
    promise.then(forget, forget);
  }

  let chainLength = 0;
  window.setTimeout = (call, milliseconds = 0, ...rest) => {
    const place = chainLength + 1;
    const timer = pause(() => {
      unfinished.delete(timer);
      chainLength = place;
      try {
        call(...rest);
      } finally {
        chainLength = 0;
      }
    }, milliseconds);
    if (milliseconds < LONGEST_PAUSE_MILLISECONDS && place <= LONGEST_CHAIN) unfinished.add(timer);
    return timer;
  };
  const cancel = clearTimeout.bind(window);
  window.clearTimeout = (timer) => {
    unfinished.delete(timer);
    cancel(timer);
  };
  window.clearInterval = window.clearTimeout; // Each ends either kind, and plotly relies on that.

  const transfer = XMLHttpRequest.prototype.send;
  XMLHttpRequest.prototype.send = function (body) {
    track(new Promise((resolve) => this.addEventListener("loadend", resolve)));
    transfer.call(this, body);
  };

  const addressOf = URL.createObjectURL;
  URL.createObjectURL = (blob) => {
    const address = addressOf(blob);
    if (blob.type === "text/javascript") track(import(address));
    return address;
  };

  window.requestCount = () => requests.length;
  window.answered = () => {
    const marks = [...document.querySelectorAll("[data-answers]")];
    return Math.max(0, ...marks.map((mark) => Number(mark.dataset.answers)));
  };

  /** The server drops a request from a part of the page that it has since removed. */
  function isAnswered() {
    const answered = window.answered();
    const isDropped = ({ fragment }) => fragment && !fragmentsOnPage.has(fragment);
    return answered > 0 && requests.slice(answered).every(isDropped);
  }

  /** What the page still waits for, or an empty text. */
  window.awaited = () => {
    if (unfinished.size || uploadsAsked) return "a timer, a transfer or a module";
    if (!window.held && !isAnswered()) return `the answer to request ${requests.length}`;
    if (!document.querySelector('[data-test-script-state="notRunning"]')) return "the end of a run";
    const unready = '[data-stale="true"], .stProgress, [data-testid="stSkeleton"]';
    return document.querySelector(unready) ? "a job or a widget" : "";
  };

  /** Effects follow a frame, so the page must be at rest on both sides of two. */
  window.whenAnswered = async () => {
    for (let calmFrames = 0; calmFrames < 3;) {
      await new Promise((resolve) => requestAnimationFrame(() => pause(resolve)));
      calmFrames = window.awaited() ? 0 : calmFrames + 1;
      if (!calmFrames) await new Promise((resolve) => pause(resolve, 25));
    }
    return true;
  };
})();
