// The offline page of one map.

import "./map.js";

export default function ({ layers, settings }) {
  const map = document.body.appendChild(document.createElement("bubble-map"));
  map.configure(settings);
  for (const text of layers) {
    const letters = atob(text);
    map.load(new Uint8Array(letters.length).map((_, at) => letters.charCodeAt(at)));
  }
}
