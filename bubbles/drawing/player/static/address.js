// Keeping the address up to date. Browsers refuse a page that rewrites it too often, so past a
// generous rate only the latest of several changes is written.

const MOST_WRITES = 25;
const WINDOW_MILLISECONDS = 10_000;
const DELAY_MILLISECONDS = 400;

let writeTimes = [];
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
  writeTimes = writeTimes.filter((time) => performance.now() - time < WINDOW_MILLISECONDS);
  if (writeTimes.length < MOST_WRITES) writeWaiting();
  else timer ??= setTimeout(writeWaiting, DELAY_MILLISECONDS);
}

/** Go to an address, so that the browser's Back returns to the present one. */
export function pushAddress(address) {
  writeWaiting();
  if (address !== location.href) write("pushState", address);
}
