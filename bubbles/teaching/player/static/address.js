// Keeping the address up to date. Browsers refuse a page that rewrites it too often, so past a
// generous rate only the latest of several changes is written. The same holds while changes come at
// nearly every frame, since a write costs the browser more than a step of the player does.

const MOST_WRITES = 25;
const WINDOW_MILLISECONDS = 10_000;
const DELAY_MILLISECONDS = 400;
const RAPID_MILLISECONDS = 50;
const MOST_RAPID_WRITES = 4;

let writeTimes = [];
let lastChange = -Infinity;
let rapidChanges = 0;
let waiting = null;
let timer = null;

function write(method, address) {
  writeTimes.push(performance.now());
  try {
    history[method](history.state, "", address);
  } catch {
    // A sandboxed frame, such as a notebook's, has no address of its own to keep.
  }
}

function writeWaiting() {
  clearTimeout(timer);
  if (waiting?.isStillWanted()) write("replaceState", waiting.address);
  waiting = timer = null;
}

/** Change the address in place, unless `isStillWanted` says no by the time that it is written. */
export function replaceAddress(address, isStillWanted = () => true) {
  const before = location.href;
  waiting = { address, isStillWanted: () => location.href === before && isStillWanted() };
  const now = performance.now();
  rapidChanges = now - lastChange < RAPID_MILLISECONDS ? rapidChanges + 1 : 0;
  lastChange = now;
  writeTimes = writeTimes.filter((time) => now - time < WINDOW_MILLISECONDS);
  if (writeTimes.length < MOST_WRITES && rapidChanges < MOST_RAPID_WRITES) writeWaiting();
  else timer ??= setTimeout(writeWaiting, DELAY_MILLISECONDS);
}

/** Go to an address, so that the browser's Back returns to the present one. */
export function pushAddress(address) {
  writeWaiting();
  if (address !== location.href) write("pushState", address);
}
