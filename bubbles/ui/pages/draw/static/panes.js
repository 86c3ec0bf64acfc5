// The parts beside and over the canvas: the edge list, the order of arcs, and the box for a name.

import { element } from "../../../../drawing/static/elements.js";
import { arcText, arcsFrom } from "./sketch.js";

/** The edge list, with line numbers and the reader's remark. */
export class TextPane {
  #faultyLine = null;

  constructor(root, onType) {
    [this.area, this.gutter, this.remark] = ["textarea", ".gutter", ".remark"].map((selector) =>
      root.querySelector(selector),
    );
    this.area.addEventListener("input", () => onType(this.area.value));
    this.area.addEventListener("scroll", () => (this.gutter.scrollTop = this.area.scrollTop));
    this.remark.addEventListener("click", () => this.#goToFault());
  }

  /** Until the server has sent the new `text`, the old is read-only: it lacks the last change. */
  show({ text, remarks: [remark] = [] }) {
    this.area.readOnly = text === undefined;
    if (text !== undefined && text !== this.area.value) this.#replace(text);
    const place = remark?.line ? `Line ${remark.line}: ` : "";
    const sentence = remark ? place + remark.message : "";
    if (this.remark.textContent !== sentence) this.remark.textContent = sentence;
    this.remark.classList.toggle("error", Boolean(remark?.is_error));
    this.area.ariaInvalid = Boolean(remark?.is_error);
    this.#faultyLine = remark?.line;
    this.#number();
  }

  #replace(text) {
    const { selectionStart, scrollTop } = this.area;
    this.area.value = text;
    this.area.setSelectionRange(selectionStart, selectionStart);
    this.area.scrollTop = scrollTop;
  }

  #number() {
    const numbers = this.area.value.split("\n").map((_, index) => `${index + 1}\n`);
    const line = this.#faultyLine ?? Infinity;
    const marked = numbers[line - 1] ? [element("mark", {}, numbers[line - 1])] : [];
    const [before, after] = [numbers.slice(0, line - 1), numbers.slice(line)];
    this.gutter.replaceChildren(before.join(""), ...marked, after.join(""));
    this.gutter.scrollTop = this.area.scrollTop;
  }

  #goToFault() {
    const lines = this.area.value.split("\n").slice(0, this.#faultyLine ?? 0);
    if (!lines.length) return;
    const end = lines.join("\n").length;
    this.area.focus();
    this.area.setSelectionRange(end, end);
    this.area.scrollTop = this.gutter.querySelector("mark").offsetTop - this.area.clientHeight / 2;
  }
}

/** The arcs of one vertex, in the order in which the algorithms explore them. */
export class OrderPane {
  #shown = null;

  constructor(root, onShift) {
    [this.title, this.list, this.advice] = ["h4", "ol", "p"].map((tag) => root.querySelector(tag));
    this.onShift = onShift;
  }

  show(sketch, name) {
    const arcs = arcsFrom(sketch, name);
    const shown = JSON.stringify([name, arcs.map(({ head }) => head)]);
    if (shown === this.#shown) return;
    this.#shown = shown;
    const focused = this.list.contains(document.activeElement) && document.activeElement.ariaLabel;
    this.title.textContent = name ? `Order of the arcs from ${name}` : "Order of arcs";
    this.advice.hidden = arcs.length > 0;
    this.advice.textContent = name
      ? "No arc leaves this vertex."
      : "A search tries a vertex's arcs in a fixed order. Select a vertex to see and change it.";
    this.list.replaceChildren(...arcs.map((arc, turn) => this.#row(arc, turn, arcs.length)));
    [...this.list.querySelectorAll("button")]
      .find(({ ariaLabel }) => ariaLabel === focused)
      ?.focus();
  }

  #row(arc, turn, count) {
    const button = (sign, when, step) => {
      const ariaDisabled = turn + step < 0 || turn + step >= count;
      const [ariaLabel, title] = [`Explore ${arcText(arc)} ${when}`, `Explore ${when}`];
      const onclick = () => ariaDisabled || this.onShift(arc, step);
      return element("button", { ariaLabel, ariaDisabled, title, onclick }, sign);
    };
    const words = [element("small", {}, `${turn + 1}`), element("span", {}, arcText(arc))];
    return element("li", {}, ...words, button("↑", "earlier", -1), button("↓", "later", 1));
  }
}

/** A box over a vertex. `onName(text)` returns whether the name was accepted. */
export class NameBox {
  #onName = null;
  #opener = null;

  constructor(input) {
    this.input = input;
    input.addEventListener("blur", () => this.#close(true));
    input.addEventListener("keydown", (event) => {
      if (event.isComposing || !["Enter", "Escape"].includes(event.key)) return;
      event.preventDefault();
      if (event.key === "Escape" || this.#onName(input.value)) this.#close(false);
    });
  }

  open(name, { x, y }, onName) {
    const { left, top } = this.input.parentElement.getBoundingClientRect();
    this.#opener = document.activeElement.shadowRoot?.activeElement ?? document.activeElement;
    this.#onName = onName;
    Object.assign(this.input, { hidden: false, value: name });
    this.input.style.translate = `${x - left}px ${y - top}px`;
    this.input.focus({ preventScroll: true });
    this.input.select();
  }

  #close(hasLostFocus) {
    const onName = this.#onName;
    if (!onName) return;
    this.#onName = null;
    if (hasLostFocus) onName(this.input.value);
    else this.#opener.focus({ preventScroll: true });
    this.input.hidden = true;
  }
}
