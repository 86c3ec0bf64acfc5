// Hands one layer to the map beside it. Each layer has a component of its own, so that a change
// of one does not send the others again.

import { element } from "../../../../drawing/static/elements.js";

// Deflated bytes end in a checksum of their content.
const checksumOf = (bytes) => `${bytes.length} ${bytes.slice(-4)}`;

export default function ({ data, parentElement }) {
  if (!data?.length) return;
  const holder =
    parentElement.querySelector(".map-layer") ??
    parentElement.appendChild(element("span", { className: "map-layer" }));
  if (holder.bytes && checksumOf(holder.bytes) === checksumOf(data)) return;
  holder.bytes = data;
  const maps = holder.closest('[class*="st-key-framed-"]')?.querySelectorAll("bubble-map") ?? [];
  for (const map of maps) if (holder.matches(map.ownLayers)) map.load(data);
}
