// Keeps drawings in this browser's storage, and carries the editor's messages to the server.

import { storageLink } from "./storage_link.js";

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

/** Send a new session the stored drawings. A tab reopens its own, and a new tab the latest. */
function sendStored({ library, waits }, send) {
  const keys = attempt(() => Object.keys(localStorage)) ?? [];
  const ours = keys.filter((key) => key.startsWith(DRAWING));
  const drawings = ours.map((key) => load("localStorage", key));
  const open = load("sessionStorage", OPEN) ?? load("localStorage", OPEN);
  const unsent = load("sessionStorage", UNSENT);
  storageLink.library = library;
  storageLink.isAwaited = Boolean(drawings.length || unsent || waits);
  if (storageLink.isAwaited) send("kept", { ...open, library, drawings, unsent });
}

/** Returns whether every drawing is safe. One that another tab has edited since is left alone. */
function storeDrawings({ drawings, dropped, open, cookie, library, heard }) {
  for (const token of dropped) forget("localStorage", DRAWING + token);
  const isOlder = ({ token, edited }) => load("localStorage", DRAWING + token)?.edited > edited;
  const results = drawings.map((d) => isOlder(d) || store("localStorage", DRAWING + d.token, d));
  const unsent = load("sessionStorage", UNSENT);
  if (unsent && (unsent.library !== library || unsent.number <= heard))
    forget("sessionStorage", UNSENT);
  store("sessionStorage", OPEN, open);
  if (drawings.length) store("localStorage", OPEN, open);
  attempt(() => {
    document.cookie = `${cookie}=1; path=/; samesite=strict; max-age=${open.current ? YEAR : 0}`;
  });
  return results.every(Boolean);
}

export default function ({ data, setStateValue }) {
  storageLink.post = (message) => {
    store("sessionStorage", UNSENT, message);
    setStateValue("edit", message);
  };
  if (storageLink.library !== data.library) sendStored(data, setStateValue);
  if (data.restored || !storageLink.isAwaited) storageLink.isSafe = storeDrawings(data);
}
