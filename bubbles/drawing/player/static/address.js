// Keeping the address up to date. A write costs a browser more than a step of the player does, and
// it refuses a page that writes too often. So of several quick changes only the latest is written.

const PAUSE_MILLISECONDS = 400;

let lastWrite = -Infinity;
let waiting = null;
let timer = null;

function write(method, address) {
  lastWrite = performance.now();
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
  const wait = lastWrite + PAUSE_MILLISECONDS - performance.now();
  if (wait <= 0) writeWaiting();
  else timer ??= setTimeout(writeWaiting, wait);
}

/** Go to an address, so that the browser's Back returns to the present one. */
export function pushAddress(address) {
  writeWaiting();
  if (address !== location.href) write("pushState", address);
}
