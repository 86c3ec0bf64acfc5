// The offline page of some exercises.

import "../../../drawing/canvas/canvas.js";
import "./exercise.js";

export default function (exercises) {
  document.body.appendChild(document.createElement("bubble-exercise")).load(exercises);
}
