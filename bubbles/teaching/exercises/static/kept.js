// What a student has done, kept in the browser. Where it has no storage, it lasts until a reload.
// Each item has a key of its own, so that two tabs do not undo each other's work.

const PREFIX = "bubble-explorer.progress.";

// The app joins each element's modules apart, so what they must share lies on the window.
const unstored = (globalThis.bubbleUnstoredProgress ??= new Map());

/** The value under a key, or null. */
export function kept(key) {
  if (unstored.has(key)) return unstored.get(key);
  try {
    return JSON.parse(localStorage.getItem(PREFIX + key));
  } catch {
    return null;
  }
}

export function keep(key, value) {
  try {
    localStorage.setItem(PREFIX + key, JSON.stringify(value));
    unstored.delete(key);
  } catch {
    unstored.set(key, value);
  }
}

export function forget(key) {
  unstored.delete(key);
  try {
    localStorage.removeItem(PREFIX + key);
  } catch {
    // Then nothing was stored.
  }
}

/** Whether something could not be stored, and will be lost. */
export const isStorageRefused = () => unstored.size > 0;

/** The key of an exercise. It comes from its content, so an edited one inherits no answer. */
export function keyOf({ kind, task, description, figures }) {
  const text = [task, description, ...figures.map(({ caption }) => caption)].join("\n");
  let hash = 0x811c9dc5; // FNV-1a.
  for (const letter of text) hash = Math.imul(hash ^ letter.codePointAt(0), 0x01000193);
  return `${kind}-${(hash >>> 0).toString(36)}`;
}
