// A splicing figure. Pointing at an exon or a junction lights it in every panel.

const SVG = "http://www.w3.org/2000/svg";

function themed(svg, colours) {
  for (const element of svg.querySelectorAll("[fill], [stroke]")) {
    for (const paint of ["fill", "stroke"]) {
      const light = element.getAttribute(paint);
      if (light in colours) element.style[paint] = `light-dark(${light}, ${colours[light]})`;
    }
  }
}

function addRegions(svg, regions, onPick) {
  const strokes = regions.map(({ key, points, tooltip, pickable }) => {
    const stroke = svg.appendChild(document.createElementNS(SVG, "polyline"));
    stroke.setAttribute("points", points);
    stroke.classList.add("region");
    stroke.classList.toggle("pickable", pickable);
    stroke.dataset.key = key;
    stroke.appendChild(document.createElementNS(SVG, "title")).textContent = tooltip;
    if (pickable) stroke.addEventListener("click", () => onPick(key));
    return stroke;
  });
  const light = (key) => {
    for (const stroke of strokes) stroke.classList.toggle("lit", stroke.dataset.key === key);
  };
  svg.addEventListener("pointerover", ({ target }) => light(target.dataset.key));
  svg.addEventListener("pointerleave", () => light(null));
}

export default function ({ data, parentElement, setTriggerValue }) {
  const svg = new DOMParser().parseFromString(data.svg, "image/svg+xml").documentElement;
  svg.setAttribute("role", "img");
  svg.setAttribute("aria-label", data.description);
  themed(svg, data.colours);
  addRegions(svg, data.regions, (key) => setTriggerValue("event", { key }));

  let card = parentElement.querySelector("figure");
  if (!card) {
    card = parentElement.appendChild(document.createElement("figure"));
    card.className = "card splicing";
    card.tabIndex = 0;
  }
  card.style.height = data.height;
  card.replaceChildren(svg);
}
