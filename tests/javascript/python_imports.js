// Lets Node load `import DATA from "python:…"`, as bubbles/drawing/javascript.py does for browsers.
//
// Use it as: node --import ./tests/javascript/python_imports.js --test FILE

import { execFileSync } from "node:child_process";
import { register } from "node:module";
import { isMainThread } from "node:worker_threads";

const PREFIX = "python:";
const PROGRAM =
  "import sys; from bubbles.drawing.javascript import python_value; print(python_value(sys.argv[1]))";

// Node runs hooks on a thread of their own, where it imports this file a second time.
if (isMainThread) register(import.meta.url);

export function load(url, context, nextLoad) {
  if (!url.startsWith(PREFIX)) return nextLoad(url, context);
  const python = process.env.PYTHON ?? "python";
  const json = execFileSync(python, ["-c", PROGRAM, url.slice(PREFIX.length)]);
  return { format: "module", source: `export default ${json};`, shortCircuit: true };
}
