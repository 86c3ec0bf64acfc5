// The offline page of one show. Its address holds the step, as in #step=12.

import "../../../drawing/canvas/canvas.js";
import "./player.js";
import { replaceAddress } from "./address.js";

export default function ({ show, step }) {
  const player = document.body.appendChild(document.createElement("bubble-player"));
  const followAddress = () => player.jump(Number(/^#step=(\d+)$/.exec(location.hash)?.[1] ?? step));
  player.load(show);
  followAddress();
  if (window === window.top) player.focus();
  addEventListener("hashchange", followAddress);
  player.addEventListener("step", () => replaceAddress(`#step=${player.index}`));
}
