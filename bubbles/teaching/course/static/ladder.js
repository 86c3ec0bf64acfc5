// A ladder that the student lengthens, above a plot of its bubbles and of its smallest generator.

import { html, svg } from "../../player/static/dom.js";
import { formatNumber } from "../../../drawing/static/words.js";

const PLOT = { width: 800, height: 270, left: 70, right: 190, top: 16, bottom: 44 };
const LABEL_GAP = 20;
const SERIES = { bubbles: "in all", generator: "in a generator" };

/** Round values from 0 to at least `highest`, for the vertical axis. */
function ticksUpTo(highest) {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, highest / 4)));
  const gap = [1, 2, 5, 10].map((factor) => factor * power).find((each) => 4 * each >= highest);
  return Array.from({ length: Math.ceil(highest / gap) + 1 }, (_, index) => index * gap);
}

export class LadderView {
  constructor({ frames, rungs }) {
    this.frames = frames;
    this.canvas = html("bubble-canvas", { label: "Ladder" });
    const range = { type: "range", min: 1, max: frames.length, value: rungs };
    this.slider = html("input", { ...range, "aria-label": "Rungs", oninput: () => this.#draw() });
    this.count = html("b");
    this.plot = svg("svg", { viewBox: `0 0 ${PLOT.width} ${PLOT.height}`, role: "img" });
    const control = html("label", {}, "Rungs", this.slider, this.count);
    this.description = html("p.spoken");
    this.element = html("div.ladder", {}, this.canvas, this.description, control, this.plot);
    this.#draw();
  }

  light() {}

  #draw() {
    const shown = this.frames.slice(0, this.slider.valueAsNumber);
    const last = shown.at(-1);
    this.canvas.show(last.scene);
    this.description.textContent = last.description;
    this.count.textContent = shown.length;
    const ticks = ticksUpTo(Math.max(20, last.bubbles));
    const { width, height, left, right, top, bottom } = PLOT;
    const x = (index) => left + (index * (width - left - right)) / (this.frames.length - 1);
    const y = (value) => height - bottom - (value * (height - top - bottom)) / ticks.at(-1);
    const text = (words, attributes) => svg("text", attributes, String(words));
    const axes = [
      ...ticks.map((tick) =>
        svg("path", { class: "rule", d: `M${left},${y(tick)}H${width - right}` }),
      ),
      ...ticks.map((tick) => text(formatNumber(tick), { x: left - 12, y: y(tick), class: "end" })),
      ...this.frames.map((_, index) => text(index + 1, { x: x(index), y: y(0) + 16 })),
      text("Rungs", { x: (left + width - right) / 2, y: height - 8 }),
      text("Bubbles", { transform: `translate(8 ${y(ticks.at(-1) / 2)}) rotate(-90)` }),
    ];
    const lowLabel = y(last.generator) - 8;
    const labelAt = {
      bubbles: Math.min(y(last.bubbles), lowLabel - LABEL_GAP),
      generator: lowLabel,
    };
    const labels = Object.entries(SERIES).map(
      ([name, words]) => `${formatNumber(last[name])} ${words}`,
    );
    const lines = Object.keys(SERIES).map((name, number) => {
      const points = shown.map((frame, index) => [x(index), y(frame[name])]);
      return svg(
        "g",
        { class: name },
        svg("polyline", { points: points.join(" ") }),
        ...points.map(([cx, cy]) => svg("circle", { cx, cy, r: 4 })),
        text(labels[number], { x: points.at(-1)[0] + 12, y: labelAt[name] }),
      );
    });
    this.plot.replaceChildren(...axes, ...lines);
    this.plot.setAttribute("aria-label", `Bubbles: ${labels.join(", and ")}`);
  }
}
