// The keyboard.

const KEYS = [
  { keys: [" "], shown: "Space", does: "Start or stop", act: (player) => player.toggle() },
  { keys: ["ArrowRight", "PageDown"], shown: "→", does: "One on", act: (player) => player.next() },
  {
    keys: ["ArrowLeft", "PageUp"],
    shown: "←",
    does: "One back",
    act: (player) => player.previous(),
  },
  { keys: ["s"], shown: "S", does: "Over a call", act: (player) => player.stepOver() },
  { keys: ["Home"], shown: "Home", does: "To the start", act: (player) => player.jump(0) },
  { keys: ["End"], shown: "End", does: "To the end", act: (player) => player.jump(player.length) },
  { keys: ["+", "="], shown: "+", does: "Faster", act: (player) => player.changeSpeed(1) },
  { keys: ["-"], shown: "−", does: "Slower", act: (player) => player.changeSpeed(-1) },
  { keys: ["q"], shown: "Q", does: "Quiz on or off", act: (player) => player.toggleQuiz() },
  { keys: ["f"], shown: "F", does: "Fill the screen", act: (player) => player.togglePresenting() },
  { keys: ["Escape"], shown: "Esc", does: "Close", act: (player) => player.dismiss() },
];
const TYPED_INTO = "input:not([type=range]), textarea, select, [contenteditable]";
const OPERATED = "input, table, [role=radio], [role=dialog], [role=option], bubble-canvas";

function keyTable(events) {
  const jumps = events.map(({ noun }, kind) => ({ shown: `${kind + 1}`, does: `Next ${noun}` }));
  const graph = { shown: "Tab", does: "Into the graph: arrows move, Enter picks" };
  const rows = [...KEYS, ...jumps, graph].flatMap(({ shown, does }) => [
    html("dt", {}, html("kbd", {}, shown)),
    html("dd", {}, does),
  ]);
  return html("dl", {}, ...rows);
}

/** Act on a key, unless it is meant for a control, here or elsewhere on the page. */
function handleKey(player, event) {
  const path = event.composedPath();
  const [target] = path;
  if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
  if (target.matches?.(TYPED_INTO) && !(event.key === "Escape" && path.includes(player))) return;
  if (!path.includes(player) && event.target.closest?.(OPERATED)) return;
  if (event.key === " " && target.matches?.("a, button, summary")) return;
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  const digit = /^(?:Digit|Numpad)([1-9])$/.exec(event.code);
  const binding = KEYS.find(({ keys }) => keys.includes(key));
  if (binding) binding.act(player);
  else if (digit) player.toEvent(digit[1] - 1, event.shiftKey ? -1 : 1);
  else return;
  event.preventDefault();
}
