// Keeps a <bubble-player> in step with its page. A rerun leaves the same show where it is.
// Once the reader has moved, the address is a link to that step, so that a reload returns to it.

import { replaceAddress } from "../../teaching/player/static/address.js";

const isLink = () => new URLSearchParams(location.search).has("link");

export default async function ({ data, parentElement, setTriggerValue }) {
  await customElements.whenDefined("bubble-canvas");
  await customElements.whenDefined("bubble-player");
  let player = parentElement.querySelector("bubble-player");
  if (!player) {
    player = parentElement.appendChild(document.createElement("bubble-player"));
    player.className = "card";
    player.addEventListener("request", ({ detail }) => player.send(detail));
    player.addEventListener("step", () => player.keepAddress?.());
  }
  player.send = (detail) => setTriggerValue("request", detail);
  player.keepAddress = null;
  player.style.height = data.height;
  const { identity, step, tabs, files, link, refusal } = data;
  if (player.dataset.identity !== identity) {
    player.load(JSON.parse(data.show));
    player.jump(step);
    // Whoever clicked their way here means the next key for the player.
    if (document.activeElement.matches(":is(a, button):not(:focus-visible)")) player.focus();
  }
  player.dataset.identity = identity;
  const path = location.pathname;
  const page = `${location.origin}${path}`;
  const address = link && `${page}?link=${link}&step=`;
  player.offer({ tabs, files, link: { address, refusal } });
  player.keepAddress = () =>
    replaceAddress(address ? `${address}${player.index}` : page, () => player.isConnected);
  if (isLink()) player.keepAddress();
  return () => location.pathname === path && isLink() && replaceAddress(page);
}
