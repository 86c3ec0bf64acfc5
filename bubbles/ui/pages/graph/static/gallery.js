// The samples, as tiles under their topics. The drawings are the app's own, and hold no text.

export default function ({ data, parentElement, setTriggerValue }) {
  let gallery = parentElement.querySelector(".gallery");
  if (!gallery) {
    gallery = parentElement.appendChild(document.createElement("div"));
    gallery.className = "gallery";
    let topic = null;
    for (const sample of data.samples) {
      if (sample.topic !== topic) {
        gallery.appendChild(document.createElement("h4")).textContent = topic = sample.topic;
      }
      const tile = gallery.appendChild(document.createElement("button"));
      Object.assign(tile, { value: sample.stem, title: sample.teaches, innerHTML: sample.drawing });
      tile.append(sample.title);
      tile.onclick = () => gallery.send({ stem: sample.stem });
    }
  }
  gallery.send = (event) => setTriggerValue("event", event);
  gallery.style.height = data.height;
  for (const tile of gallery.querySelectorAll("button")) {
    tile.ariaPressed = tile.value === data.chosen;
  }
}
