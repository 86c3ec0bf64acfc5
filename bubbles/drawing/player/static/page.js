// The offline page of one show.

import "../../canvas/canvas.js";
import "./player.js";

export default function ({ show, step }) {
  const player = document.body.appendChild(document.createElement("bubble-player"));
  player.load(show);
  player.seek(step);
}
