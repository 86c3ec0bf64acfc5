// The pseudo-code, and the panels that hold rows. Each view has an `element` and a `draw()`.

import { clamped } from "../../../drawing/static/numbers.js";
import { formatNumber } from "../../../drawing/static/words.js";
import { KeyedChildren, html } from "./dom.js";

const MOST_ROWS = 60;
// A chip with a longer name takes a line to itself.
const LONG_NAME = 12;

export function framed(title, body, kind) {
  return html(`section.panel.${kind}`, { "aria-label": title }, html("h2", {}, title), body);
}

/** Scroll a box, and not the page, until one of its children is in view. */
function bringIntoView(box, child) {
  if (!child || child.hidden) return;
  const lowest = child.offsetTop + child.offsetHeight - box.clientHeight;
  box.scrollTop = clamped(box.scrollTop, lowest, child.offsetTop);
}

export class Code {
  #lit = null;

  constructor(run) {
    this.run = run;
    const lines = run.code.map(({ text, altered }) => {
      const indent = text.search(/\S/);
      const title = altered && "This variant changes this line";
      const line = html(
        "li",
        { title, "data-altered": altered, "data-heading": !indent },
        text.trim(),
      );
      line.style.setProperty("--indent", indent);
      return line;
    });
    this.list = html("ol", { tabindex: 0 }, ...lines);
    this.element = html("section.code", { "aria-label": "Pseudo-code" }, this.list);
  }

  /** Show the lines with these numbers, from 1, or all if there is no list. */
  showOnly(numbers) {
    const isShown = (number) => !numbers || numbers.includes(number);
    [...this.list.children].forEach((line, index) => {
      line.hidden = !isShown(index + 1);
      line.classList.toggle("resumes", index > 0 && !isShown(index));
    });
    this.element.hidden = numbers?.length === 0;
  }

  draw() {
    this.#lit?.removeAttribute("aria-current");
    this.#lit = this.list.children[this.run.line[this.run.index]];
    this.#lit?.setAttribute("aria-current", "step");
  }

  settle() {
    bringIntoView(this.list, this.#lit);
  }
}

/** Chips and tables. Of a long list, only the rows around the one in focus are made. */
export class Rows {
  #focused = null;

  constructor(run, panel) {
    Object.assign(this, { run, panel });
    this.list = html("ul", { tabindex: 0, "aria-label": panel.title });
    this.list.classList.toggle("many", run.layers.get(panel.name)?.items.length > 8);
    this.list.classList.toggle(
      "wide",
      run.names.some((name) => name.length > LONG_NAME),
    );
    this.children = new KeyedChildren(this.list);
    this.element = framed(panel.title, this.list, panel.kind);
  }

  draw() {
    const rows = this.run.entries(this.panel.name);
    const focus = this.run.value("focus", this.panel.name);
    const place = rows.findIndex(({ slot }) => slot === focus);
    const end = Math.min(rows.length, Math.max(place + MOST_ROWS / 2, MOST_ROWS));
    const note = (text) => [text, () => html("li.quiet", {}, text)];
    const items = rows.slice(Math.max(0, end - MOST_ROWS), end).map((row) => {
      const focused = row.slot === focus;
      return [`${row.slot} ${row.number} ${focused}`, () => this.#item(row, focused)];
    });
    if (end > MOST_ROWS) items.unshift(note(`${formatNumber(end - MOST_ROWS)} earlier`));
    if (end < rows.length) items.push(note(`${formatNumber(rows.length - end)} later`));
    this.children.show(rows.length ? items : [note(this.panel.empty)]);
  }

  settle() {
    const focused = this.list.querySelector("[aria-current]");
    if (focused !== this.#focused) bringIntoView(this.list, focused);
    this.#focused = focused;
  }

  #item({ value: [text, detail, look, indent] }, focused) {
    const attributes = { "data-look": look, "data-nested": indent > 0, "aria-current": focused };
    const parts = [html("span", {}, text), detail && html("span.detail", {}, detail)];
    const item = html("li.row", attributes, ...parts);
    item.style.setProperty("--indent", Math.min(indent, 8));
    return item;
  }
}
