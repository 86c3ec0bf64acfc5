// What the editor and browser_storage.js share.
//
// Streamlit runs each component's script apart from the others, and runs it anew after a page
// switch. A variable of this module would therefore exist many times, so a global holds the one.

export const storageLink = (globalThis[Symbol.for("bubbles.storageLink")] ??= {
  /** Keeps a message of the editor in the browser, and sends it to the server. */
  post: null,
  /** The id of the server's library of drawings that has been told what this browser keeps. */
  library: null,
  /** Whether the server has yet to restore the drawings that it was sent. */
  isAwaited: false,
  /** Whether the browser took every drawing that it was last asked to keep. */
  isSafe: true,
});
