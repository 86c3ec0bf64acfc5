// The offline page of one scene.

import "./canvas.js";

export default function (scene) {
  const canvas = document.body.appendChild(document.createElement("bubble-canvas"));
  canvas.movable = true;
  canvas.show(scene);
}
