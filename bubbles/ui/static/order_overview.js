// All of the DFS order in a thin strip: its outermost superbubbles, and a frame around the
// stretch that is drawn in detail. A click or a drag chooses another stretch.

import { SVG } from "../../drawing/static/elements.js";
import { clamped } from "../../drawing/static/numbers.js";

const MARGIN = 4;
const MOST_LEVEL_HEIGHT = 7;
// As shares of the strip's width.
const NARROWEST = 0.004;
const BETWEEN_MARKS = 0.001;

/** A rectangle from one share of the width to another. */
function box(className, from, to, y, height) {
  const width = Math.max(to - from, NARROWEST);
  const rect = document.createElementNS(SVG, "rect");
  const x = clamped((from + to - width) / 2, 0, 1 - width);
  const place = { class: className, x: `${100 * x}%`, width: `${100 * width}%`, y, height, rx: 1 };
  for (const [name, value] of Object.entries(place)) rect.setAttribute(name, value);
  return rect;
}

function shapes({ total, cells, marks, windows, selected, height }) {
  const levels = 1 + Math.max(0, ...marks.map(([depth]) => depth));
  const pitch = Math.min((height - 2 * MARGIN) / levels, MOST_LEVEL_HEIGHT);
  const top = (height - levels * pitch) / 2;
  const drawn = marks.map(([depth, first, last]) => {
    const from = (first + 0.5) / cells + BETWEEN_MARKS;
    const to = (last + 0.5) / cells - BETWEEN_MARKS;
    return box("mark", from, to, top + depth * pitch, pitch - 1);
  });
  drawn.push(box("mark", 0, 1, height - 2.5, 1));
  for (const [start, stop] of windows) {
    drawn.push(box("window", start / total, stop / total, 1, height - 2));
  }
  if (selected) {
    const [start, size] = selected;
    drawn.push(box("selected", (start + 0.5) / total, (start + size - 0.5) / total, height - 4, 4));
  }
  return drawn;
}

function listen(strip, { total, height }, send) {
  const shareAt = ({ clientX }) => {
    const { left, width } = strip.getBoundingClientRect();
    return clamped((clientX - left) / width, 0, 1);
  };
  strip.onpointerdown = (event) => {
    strip.setPointerCapture(event.pointerId);
    strip.dragStart = shareAt(event);
  };
  strip.onpointermove = (event) => {
    if (!strip.hasPointerCapture(event.pointerId)) return;
    const ends = [strip.dragStart, shareAt(event)];
    strip.querySelector(".dragged")?.remove();
    strip.append(box("window dragged", Math.min(...ends), Math.max(...ends), 1, height - 2));
  };
  strip.onpointerup = (event) => {
    if (!strip.hasPointerCapture(event.pointerId)) return;
    strip.querySelector(".dragged")?.remove();
    send({ range: [strip.dragStart, shareAt(event)].map((share) => Math.floor(share * total)) });
  };
}

export default function ({ data, parentElement, setTriggerValue }) {
  const strip =
    parentElement.querySelector("svg") ??
    parentElement.appendChild(document.createElementNS(SVG, "svg"));
  const title = document.createElementNS(SVG, "title");
  const positions = data.total.toLocaleString("en");
  title.textContent = `All ${positions} positions of the DFS order. Click or drag to go there.`;
  strip.setAttribute("class", "order-overview");
  strip.setAttribute("role", "img");
  strip.setAttribute("height", data.height);
  strip.replaceChildren(title, ...shapes(data));
  listen(strip, data, (event) => setTriggerValue("event", event));
}
