// The map under its heading. Its layers arrive through components of their own; see layer.js.

import { element } from "../../../../drawing/static/elements.js";

function newFigure(box, key) {
  const caption = element("figcaption", {}, element("strong"), element("span"));
  // For a moment after another graph is opened, the page still holds the layers of the last.
  const map = element("bubble-map", { ownLayers: `[class*="st-key-layer-${key}-"] .map-layer` });
  const figure = element("figure", { className: "card picture" }, caption, map);
  map.addEventListener("pick", ({ detail }) => figure.send(detail));
  map.addEventListener("open", ({ detail }) => figure.send({ ...detail, opens: true }));
  map.addEventListener("choose", ({ detail }) => figure.send({ chosen: detail }));
  map.addEventListener("coverage", ({ detail }) => figure.send({ coverage: detail }));
  for (const { bytes } of box.querySelectorAll(map.ownLayers)) map.load(bytes);
  return figure;
}

export default async function ({ data, parentElement, setTriggerValue }) {
  await customElements.whenDefined("bubble-map");
  const box = parentElement.closest('[class*="st-key-framed-"]');
  if (!box) return;
  const figure =
    parentElement.querySelector("figure") ?? parentElement.appendChild(newFigure(box, data.key));
  const [caption, map] = figure.children;
  figure.send = (detail) => setTriggerValue("event", detail);
  figure.style.height = data.height;
  caption.firstChild.textContent = data.title;
  caption.lastChild.textContent = data.hint;
  map.configure(data.settings);
  const table = data.listed && document.querySelector(`.st-key-framed-${data.listed.table}`);
  if (table) table.showOnMap = ({ place }) => map.showArea(...data.listed.ends[place]);
}
