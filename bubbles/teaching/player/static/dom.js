// Making elements. Text goes in as text nodes only, so a vertex's name is never markup.

import { SVG } from "../../../drawing/static/elements.js";
import { OVERLINE } from "../../../drawing/static/words.js";

function filledWith(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== undefined && value !== false) element.setAttribute(name, value);
  }
  element.append(...children.filter(Boolean));
  return element;
}

/** A text whose overlines are drawn as lines, since fonts set them badly on tall letters. */
export function typeset(text) {
  const letter = ([base]) => [base, html("span.mark", {}, new Text(OVERLINE))];
  return text
    .split(/((?:.\u0305)+)/u)
    .map((part, place) =>
      place % 2 ? html("span.barred", {}, ...part.match(/../gu).flatMap(letter)) : part,
    );
}

/** `html("p.note", {title: "…"}, "text", child)` */
export function html(selector, attributes = {}, ...children) {
  const [tag, ...classes] = selector.split(".");
  const isText = (child) => typeof child === "string" && tag !== "option";
  const contents = children.flatMap((child) => (isText(child) ? typeset(child) : child));
  const element = filledWith(document.createElement(tag), attributes, contents);
  element.classList.add(...classes);
  return element;
}

export function svg(tag, attributes = {}, ...children) {
  return filledWith(document.createElementNS(SVG, tag), attributes, children);
}

export function button(label, onclick, attributes = {}) {
  return html("button", { type: "button", onclick, ...attributes }, label);
}

export function icon(outline) {
  return svg("svg", { viewBox: "0 0 20 20", class: "icon" }, svg("path", { d: outline }));
}

/** Keeps an element's children equal to a list, making and moving only those that differ. */
export class KeyedChildren {
  #made = new Map();

  constructor(parent) {
    this.parent = parent;
  }

  /** Each item is [key, make]. Those that stay must keep their order. */
  show(items) {
    const old = this.#made;
    this.#made = new Map(items.map(([key, make]) => [key, old.get(key) ?? make()]));
    for (const [key, child] of old) if (!this.#made.has(key)) child.remove();
    let next = this.parent.firstChild;
    for (const child of this.#made.values()) {
      if (child === next) next = next.nextSibling;
      else this.parent.insertBefore(child, next);
    }
  }
}
