// A table of figures. The chosen columns have a bar beneath each number.

import { html } from "../../player/static/dom.js";

const formatFigure = new Intl.NumberFormat("en", { maximumFractionDigits: 10 }).format;

export class TableView {
  constructor({ headings, rows, bars }) {
    const isFigure = (column) => rows.every((row) => typeof row[column] === "number");
    const cell = (tag, value, column) => {
      const text = typeof value === "number" ? formatFigure(value) : value;
      return html(isFigure(column) ? `${tag}.figure` : tag, {}, text);
    };
    const bodyCell = (value, column) => {
      const made = cell(column ? "td" : "th", value, column);
      if (!bars.includes(column)) return made;
      const longest = Math.max(...rows.map((row) => row[column]));
      made.classList.add("bar");
      made.style.setProperty("--share", longest && value / longest);
      return made;
    };
    this.rows = rows.map((row) => html("tr", {}, ...row.map(bodyCell)));
    const head = html("tr", {}, ...headings.map((heading, column) => cell("th", heading, column)));
    const table = html("table", {}, html("thead", {}, head), html("tbody", {}, ...this.rows));
    this.element = html("div.table", { tabindex: 0 }, table);
  }

  light({ vertices = [] }) {
    this.rows.forEach((row, number) => row.classList.toggle("lit", vertices.includes(number)));
  }
}
