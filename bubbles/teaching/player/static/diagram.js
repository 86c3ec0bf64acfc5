// A panel of marks on a grid, such as a tree or an interval chart. Only those in view are made.

import { clamped } from "../../../drawing/static/numbers.js";
import { OVERLINE, withoutOverlines } from "../../../drawing/static/words.js";
import { KeyedChildren, html, svg } from "./dom.js";
import { framed } from "./panels.js";

const CELL_HEIGHT = 21;
const LETTER_WIDTH = 7.2;
const CAPITAL_WIDTH = 8.6;
const MOST_LETTERS = 10;
// Places in a mark, which arrives as an array.
const COLUMN = 1;
const ROW = 2;
const TO_COLUMN = 5;
const TO_ROW = 6;
const SHAPE_ORDER = ["column", "link", "arch", "bar", "node", "text"];

const letters = (text) => [...withoutOverlines(text)];

function clippedText(text, x, y) {
  const each = letters(text);
  const shown = each.length <= MOST_LETTERS ? each : ["…", ...each.slice(1 - MOST_LETTERS)];
  const label = svg("text", { x, y }, shown.join(""));
  if (!text.includes(OVERLINE)) return label;
  const width = 0.95 * LETTER_WIDTH * shown.length;
  return svg("g", {}, label, svg("rect", { x: x - width / 2, y: y - 7, width, height: 1 }));
}

export class Diagram {
  #marks = [];
  #focus = null;
  #drawnAt = null;
  /** The view that was last painted, or null if the marks have changed since. */
  #painted = null;

  constructor(run, panel) {
    Object.assign(this, { run, panel });
    const { names } = run;
    const longest = Math.max(1, ...names.map((name) => letters(name).length));
    const hasCapitals = names.some((name) => /\p{Lu}{2}/u.test(name));
    const letterWidth = hasCapitals ? CAPITAL_WIDTH : LETTER_WIDTH;
    this.nodeWidth = Math.max(19, letterWidth * Math.min(longest, MOST_LETTERS) + 8);
    this.cell = this.nodeWidth + (panel.headings.length ? 14 : 9);
    this.margin = panel.headings.length ? 78 : 0;
    this.sheet = svg("svg", { role: "img", "aria-label": panel.title });
    this.children = new KeyedChildren(this.sheet);
    this.empty = html("p.quiet", {}, panel.empty);
    const attributes = {
      tabindex: 0,
      role: "group",
      "aria-label": panel.title,
      onscroll: () => this.#paint(),
    };
    this.box = html("div.scroller", attributes, this.empty, this.sheet);
    this.element = framed(panel.title, this.box, "diagram");
  }

  draw() {
    const { run, panel } = this;
    const differs = run.differs(panel.name, this.#drawnAt);
    this.#drawnAt = run.index;
    this.#focus = run.values[run.state[run.value("focus", panel.name) ?? -1]];
    if (!differs) return;
    this.#painted = null;
    this.#marks = run.entries(panel.name);
    let columns = 0;
    let rows = this.panel.headings.length;
    for (const { value } of this.#marks) {
      columns = Math.max(columns, value[COLUMN] + 1);
      rows = Math.max(rows, value[ROW] + 1);
    }
    this.empty.hidden = this.#marks.length > 0;
    this.sheet.setAttribute("width", columns && this.margin + columns * this.cell);
    this.sheet.setAttribute("height", columns && rows * CELL_HEIGHT + 2);
  }

  settle() {
    if (this.#focus) {
      const { box, cell } = this;
      const [x, y] = [this.#x(this.#focus[COLUMN]), this.#y(this.#focus[ROW])];
      const rightmost = x - 2 * cell - this.margin;
      box.scrollLeft = clamped(box.scrollLeft, x + 2 * cell - box.clientWidth, rightmost);
      box.scrollTop = clamped(box.scrollTop, y + CELL_HEIGHT - box.clientHeight, y - CELL_HEIGHT);
    }
    this.#paint();
  }

  #x(column) {
    return this.margin + (column + 0.5) * this.cell;
  }

  #y(row) {
    return (row + 0.5) * CELL_HEIGHT + 1;
  }

  #paint() {
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = this.box;
    const view = `${scrollLeft} ${scrollTop} ${clientWidth} ${clientHeight}`;
    if (view === this.#painted) return;
    this.#painted = view;
    const inView = (mark) =>
      this.#y(Math.max(mark[ROW], mark[TO_ROW]) + 1) > scrollTop &&
      this.#y(mark[ROW] - 3) < scrollTop + clientHeight &&
      this.#x(Math.max(mark[COLUMN], mark[TO_COLUMN]) + 1) > scrollLeft &&
      this.#x(mark[COLUMN] - 1) < scrollLeft + clientWidth;
    const rank = ({ value: [shape] }) => SHAPE_ORDER.indexOf(shape);
    const marks = this.#marks
      .filter(({ value }) => inView(value))
      .sort((a, b) => rank(a) - rank(b));
    const items = marks.map(({ slot, number, value }) => [
      `${slot} ${number}`,
      () => this.#mark(value),
    ]);
    if (this.margin) items.push([`headings ${scrollLeft}`, () => this.#headings(scrollLeft)]);
    this.children.show(items);
  }

  #headings(x) {
    const heading = (text, row) => svg("text", { class: "heading", x, y: this.#y(row) }, text);
    const ground = svg("rect", { class: "ground", x, width: this.margin - 4, height: "100%" });
    return svg("g", {}, ground, ...this.panel.headings.map(heading));
  }

  #mark([shape, column, row, text, look, toColumn, toRow]) {
    const x = this.#x(column);
    const y = this.#y(row);
    const toX = this.#x(toColumn);
    const toY = this.#y(toRow);
    const common = { class: shape, "data-look": look };
    const box = (left, top, width, height, rx) =>
      svg("rect", { ...common, x: left, y: top, width, height, rx });
    const label = () => clippedText(text, x, y + 1);
    const half = this.nodeWidth / 2;
    switch (shape) {
      case "node":
        return svg("g", {}, box(x - half, y - 9, 2 * half, 18, look ? 4 : 9), label());
      case "link":
        return svg("path", { ...common, d: `M${x},${y}V${toY}H${toX}` });
      case "arch": {
        const top = y - 9 - Math.min(42, 9 + 9 * (toColumn - column));
        return svg("path", {
          ...common,
          d: `M${x},${y - 9}C${x},${top} ${toX},${top} ${toX},${y - 9}`,
        });
      }
      case "bar":
        return box(x + 2, y - 4, toX - x - 4, 8, 4);
      case "column":
        return box(x - this.cell / 2, y - 12, this.cell, toY - y + 23, 5);
      default:
        return label();
    }
  }
}
