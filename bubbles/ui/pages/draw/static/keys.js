// What a key means to the editor.

import { DIRECTIONS } from "../../../../drawing/canvas/cursor.js";

const COMMANDS = {
  v: "addVertex",
  c: "addArc",
  f2: "rename",
  r: "reverse",
  delete: "remove",
  backspace: "remove",
  escape: "escape",
};

/** The name of a command, or a direction to nudge in. In the edge list, only undo and redo. */
export function meaningOf(event) {
  const { target, shiftKey } = event;
  const key = event.key.toLowerCase();
  if (target.matches("input") || event.altKey) return {};
  if (event.ctrlKey || event.metaKey) {
    if (key !== "z" && key !== "y") return {};
    return { command: key === "z" && !shiftKey ? "undo" : "redo" };
  }
  if (target.matches("textarea, body")) return {};
  if (Object.hasOwn(COMMANDS, key)) return { command: COMMANDS[key] };
  return shiftKey ? { direction: DIRECTIONS[event.key] } : {};
}
