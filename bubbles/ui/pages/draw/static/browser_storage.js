// Keeps drawings in this browser's storage, and carries the editor's messages to the server.

const DRAWING = "bubbles.drawing.";
const OPEN = "bubbles.open";
const UNSENT = "bubbles.unsent";
const YEAR = 365 * 24 * 60 * 60;

/** Storage may be forbidden, full or damaged, and none of that may stop the page. */
function attempt(action) {
  try {
    return action();
  } catch {
    return null;
  }
}

const load = (storage, key) => attempt(() => JSON.parse(window[storage].getItem(key)));
const forget = (storage, key) => attempt(() => window[storage].removeItem(key));

function store(storage, key, value) {
  return attempt(() => window[storage].setItem(key, JSON.stringify(value)) ?? true);
}

/** Tell a new session what is kept. A tab remembers its own drawing; a new one takes the last. */
function greet(link, { library, waits }) {
  const keys = attempt(() => Object.keys(localStorage)) ?? [];
  const ours = keys.filter((key) => key.startsWith(DRAWING));
  const drawings = ours.map((key) => load("localStorage", key));
  const open = load("sessionStorage", OPEN) ?? load("localStorage", OPEN);
  const unsent = load("sessionStorage", UNSENT);
  link.library = library;
  link.isAwaited = Boolean(drawings.length || unsent || waits);
  if (link.isAwaited) link.send("kept", { ...open, library, drawings, unsent });
}

/** Returns whether every drawing is safe. One that another tab has edited since is left alone. */
function keep({ drawings, dropped, open, cookie, library, heard }) {
  for (const token of dropped) forget("localStorage", DRAWING + token);
  const isOlder = ({ token, edited }) => load("localStorage", DRAWING + token)?.edited > edited;
  const results = drawings.map((d) => isOlder(d) || store("localStorage", DRAWING + d.token, d));
  const unsent = load("sessionStorage", UNSENT);
  if (unsent && (unsent.library !== library || unsent.number <= heard)) forget("sessionStorage", UNSENT);
  store("sessionStorage", OPEN, open);
  if (drawings.length) store("localStorage", OPEN, open);
  attempt(() => {
    document.cookie = `${cookie}=1; path=/; samesite=strict; max-age=${open.current ? YEAR : 0}`;
  });
  return results.every(Boolean);
}

function connect() {
  const link = {
    post(message) {
      store("sessionStorage", UNSENT, message);
      link.send("edit", message);
    },
  };
  return link;
}

export default function ({ data, setStateValue }) {
  // This module is run anew now and then, so what must last lives on the window.
  const link = (window.bubblesStorage ??= connect());
  link.send = setStateValue;
  if (link.library !== data.library) greet(link, data);
  if (data.restored || !link.isAwaited) link.isSafe = keep(data);
}
