// A panel that plots one number against the steps, for one run or for two.

import { formatNumber } from "../../../drawing/static/words.js";
import { html, svg } from "./dom.js";
import { framed } from "./panels.js";

const PLOT_POINTS = 400;

export class Plot {
  constructor(runs, panel) {
    this.runs = runs;
    this.series = runs.map((run) => run.series(panel.name));
    this.length = Math.max(...runs.map((run) => run.length));
    const [bound, boundCaption] = panel.bound ?? [0];
    const peaks = this.series.map((values) => values.reduce((a, b) => Math.max(a, b), 1));
    this.top = 1.04 * Math.max(bound * 1.25, ...peaks);
    const lines = this.series.map((values, number) =>
      svg("polyline", { points: this.#points(values), class: `series${number}` }),
    );
    const frame = { viewBox: `0 0 ${PLOT_POINTS} 100`, preserveAspectRatio: "none" };
    this.sheet = svg("svg", { ...frame, "aria-hidden": true }, ...lines.reverse());
    const limit = panel.bound && html("div.bound", {}, `${formatNumber(bound)}: ${boundCaption}`);
    limit?.style.setProperty("bottom", `${(100 * bound) / this.top}%`);
    this.readings = runs.map((_, number) => html(`span.reading.series${number}`));
    const highest = peaks.map((peak) => formatNumber(peak)).join(" in the true run, and ");
    const words = html("p.spoken", {}, `The highest point of the plot is ${highest}.`);
    this.element = framed(panel.title, html("div.chart", {}, this.sheet, limit, words), "plot");
    this.element.firstChild.append(html("span.readings", {}, ...this.readings));
  }

  draw() {
    const index = Math.max(...this.runs.map((run) => run.index));
    this.sheet.style.clipPath = `inset(0 ${100 - (100 * (index + 1)) / this.length}% -2px 0)`;
    this.readings.forEach((reading, number) => {
      const label = this.runs.length > 1 ? ["true ", "broken "][number] : "";
      reading.textContent = label + formatNumber(this.series[number][this.runs[number].index]);
    });
  }

  /** A long run is thinned to the highest and the last value of each stretch. */
  #points(values) {
    const stride = Math.ceil(this.length / PLOT_POINTS);
    const point = (index, value) =>
      `${((index * PLOT_POINTS) / this.length).toFixed(1)},${(100 - (100 * value) / this.top).toFixed(1)}`;
    const points = [];
    for (let start = 0; start < values.length; start += stride) {
      const stretch = values.subarray(start, start + stride);
      points.push(
        point(start, Math.max(...stretch)),
        point(start + stretch.length, stretch.at(-1)),
      );
    }
    return points.join(" ");
  }
}
