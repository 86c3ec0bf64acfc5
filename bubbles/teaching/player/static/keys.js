// The keyboard.

import { html } from "./dom.js";

const bind = (shown, does, keys, act) => ({ shown, does, keys, act });
const KEYS = [
  bind("Space", "Play or pause", [" "], (player) => player.toggle()),
  bind("→", "Next step", ["ArrowRight", "PageDown"], (player) => player.next()),
  bind("←", "Previous step", ["ArrowLeft", "PageUp"], (player) => player.previous()),
  bind("S", "Step over a call", ["s"], (player) => player.stepOver()),
  bind("Home", "To the start", ["Home"], (player) => player.jump(0)),
  bind("End", "To the end", ["End"], (player) => player.jump(player.length)),
  bind("+", "Faster", ["+", "="], (player) => player.changeSpeed(1)),
  bind("−", "Slower", ["-"], (player) => player.changeSpeed(-1)),
  bind("Q", "Predict, on or off", ["q"], (player) => player.toggleQuiz()),
  bind("F", "Present on the full screen", ["f"], (player) => player.togglePresenting()),
  bind("Esc", "Close", ["Escape"], (player) => player.dismiss()),
];
const TYPED_INTO = "input:not([type=range]), textarea, select, [contenteditable], dialog *";
const OPERATED = "input, table, [role=radio], [role=dialog], [role=option], bubble-canvas";

export function keyTable(events) {
  const jumps = events.map(({ noun }, kind) => ({ shown: `${kind + 1}`, does: `Next ${noun}` }));
  const graph = { shown: "Tab", does: "Into the graph: arrows move, Enter picks" };
  const rows = [...KEYS, ...jumps, graph].flatMap(({ shown, does }) => [
    html("dt", {}, html("kbd", {}, shown)),
    html("dd", {}, does),
  ]);
  return html("dl", {}, ...rows);
}

/** Act on a key, unless it is meant for a control, here or elsewhere on the page. */
export function handleKey(player, event) {
  const path = event.composedPath();
  const [target] = path;
  if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
  if (target.matches?.(TYPED_INTO) && !(event.key === "Escape" && path.includes(player))) return;
  if (!path.includes(player) && event.target.closest?.(OPERATED)) return;
  // A letter must not act from afar (WCAG 2.1.4). A presenter's remote sends none.
  if (event.key.length === 1 && !path.includes(player)) return;
  if (event.key === " " && target.matches?.("a, button, summary")) return;
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  const digit = /^(?:Digit|Numpad)([1-9])$/.exec(event.code);
  const binding = KEYS.find(({ keys }) => keys.includes(key));
  if (binding) binding.act(player);
  else if (digit) player.toEvent(digit[1] - 1, event.shiftKey ? -1 : 1);
  else return;
  event.preventDefault();
}
