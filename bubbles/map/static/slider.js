// The coverage slider. Its track is the curve of what is left at each threshold.

import { SVG, element } from "../../drawing/static/elements.js";
import { formatNumber } from "../../drawing/static/words.js";
import { exactNumber, shortNumber } from "./numbers.js";

/** The highest step of the curve that a threshold reaches. */
export const levelOf = (curve, leastCoverage) =>
  curve ? curve.thresholds.findLastIndex((threshold) => threshold <= leastCoverage) : 0;

export class CoverageSlider {
  #curve = null;
  #input = element("input", { type: "range", min: 0, step: 1, ariaLabel: "Hide coverage below" });
  #plot = svg("svg", { preserveAspectRatio: "none", "aria-hidden": "true" });
  #value = element("b");
  #count = element("div", { className: "count" });
  #axis = element("div", { className: "axis", ariaHidden: "true" });

  /** `onMove` gets each threshold that the slider passes, and whether it was let go there. */
  constructor(box, onMove) {
    this.box = box;
    box.append(
      element("div", { className: "asked" }, "Hide coverage below", this.#value),
      element("div", { className: "track" }, this.#plot, this.#input, this.#axis),
      this.#count,
    );
    for (const type of ["input", "change"]) {
      this.#input.addEventListener(type, () =>
        onMove(this.#curve.thresholds[this.#input.valueAsNumber], type === "change"),
      );
    }
  }

  show(curve, leastCoverage) {
    this.box.hidden = !curve;
    if (!curve) return;
    if (curve !== this.#curve) this.#draw(curve);
    const level = levelOf(curve, leastCoverage);
    this.#input.value = level;
    this.#value.textContent = level ? exactNumber(leastCoverage) : "off";
    const count = curve.superbubbles[level];
    this.#count.textContent = `${formatNumber(count)} superbubble${count === 1 ? "" : "s"}`;
    this.#input.ariaValueText = `${this.#value.textContent}, ${this.#count.textContent}`;
    this.#plot.lastChild.setAttribute("width", level);
  }

  /** Each count is drawn as a share of the highest. */
  #draw(curve) {
    const last = curve.thresholds.length - 1;
    this.#curve = curve;
    this.#input.max = last;
    this.#plot.setAttribute("viewBox", `0 -0.05 ${last} 1.1`);
    const highest = Math.max(...curve.superbubbles, 1);
    const points = curve.superbubbles.map((count, level) => `${level},${1 - count / highest}`);
    const line = svg("polyline", { points: points.join(" ") });
    this.#plot.replaceChildren(line, svg("rect", { y: -0.05, height: 1.1 }));
    const levels = new Set([0, 1, 2, 3, 4].map((part) => Math.round((part * last) / 4)));
    const ticks = [...levels].map((level) => {
      const tick = element("span", {}, shortNumber(curve.thresholds[level]));
      tick.style.left = `${(100 * level) / last}%`;
      return tick;
    });
    this.#axis.replaceChildren(...ticks);
  }
}

function svg(tag, attributes) {
  const made = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}
