// A figure that Python has drawn. Pointing at a region lights all that have its key.

import { SVG } from "../../drawing/static/elements.js";
import { Answers } from "./answers.js";

const MOST_ZOOM = 1.34;
const WIDTH_STEP = 20;
const RESIZE_PAUSE_MS = 120;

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

// A figure that only shrank could not be read, so the page lays it out for the card's width.
function askToFit(card, { width, widths: [least, most] }, onWidth) {
  const fitting = Math.floor(card.offsetWidth / WIDTH_STEP) * WIDTH_STEP;
  const wanted = Math.min(Math.max(fitting, least), most);
  if (card.offsetWidth && wanted !== width) onWidth(wanted);
}

function newCard(parent, kind) {
  const card = parent.appendChild(document.createElement("figure"));
  card.className = `card drawn ${kind}`;
  card.tabIndex = 0;
  card.answers = new Answers();
  let timer;
  card.fitSoon = () => {
    clearTimeout(timer);
    timer = setTimeout(() => card.fit(), RESIZE_PAUSE_MS);
  };
  new ResizeObserver(card.fitSoon).observe(card);
  return card;
}

function parsed({ svg: text, description }, colours) {
  const svg = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
  svg.setAttribute("role", "img");
  svg.setAttribute("aria-label", description);
  svg.style.maxWidth = `${MOST_ZOOM * svg.getAttribute("width")}px`;
  themed(svg, colours);
  return svg;
}

export default function ({ data, parentElement, setTriggerValue }) {
  const card = parentElement.querySelector("figure") ?? newCard(parentElement, data.kind);
  card.fit = () => askToFit(card, data, (width) => setTriggerValue("event", { width }));
  card.fitSoon();
  card.style.height = data.height;
  card.preview = (content, clickTime) => {
    card.answers.expect(clickTime);
    card.replaceChildren(parsed(content, data.colours));
  };
  card.answers.receive(data.heard, () => {
    const svg = parsed(data, data.colours);
    addRegions(svg, data.regions, (key) => setTriggerValue("event", { key }));
    card.replaceChildren(svg);
  });
}
