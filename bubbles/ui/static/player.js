// Keeps a <bubble-player> in step with its page. A rerun leaves the same show where it is.

export default async function ({ data, parentElement, setTriggerValue }) {
  await customElements.whenDefined("bubble-canvas");
  await customElements.whenDefined("bubble-player");
  let player = parentElement.querySelector("bubble-player");
  if (!player) {
    player = parentElement.appendChild(document.createElement("bubble-player"));
    player.className = "card";
    player.addEventListener("request", ({ detail }) => player.send(detail));
  }
  player.send = (detail) => setTriggerValue("request", detail);
  player.style.height = data.height;
  const { identity, cue, tabs, files, link, refusal, guide } = data;
  const isNew = player.dataset.identity !== identity;
  if (isNew) player.load(JSON.parse(data.show));
  if (isNew || player.dataset.cue !== cue.name) {
    player.cue(cue);
    // Whoever clicked their way here means the next key for the player.
    if (document.activeElement.matches(":is(a, button):not(:focus-visible)")) player.focus();
  }
  Object.assign(player.dataset, { identity, cue: cue.name });
  const address = link && `${location.origin}${location.pathname}?link=${link}&step=`;
  player.offer({ tabs, files, guide, link: { address, refusal } });
}
