// Vertices in a row, above a bar for each interval.

import { html } from "../../player/static/dom.js";

export class OrderView {
  constructor({ ids, names, intervals }) {
    this.ids = ids;
    this.cells = names.map((name) => html("span", {}, name));
    const bars = intervals.map(({ first, last, name }) => {
      const bar = html("b", {}, name);
      bar.style.gridColumn = `${2 * first + 2} / ${2 * last + 2}`;
      return bar;
    });
    this.element = html("div.order", {}, ...this.cells, ...bars);
    this.element.style.setProperty("--count", names.length);
  }

  light({ vertices = [] }) {
    this.cells.forEach((cell, at) => cell.classList.toggle("lit", vertices.includes(this.ids[at])));
  }
}
