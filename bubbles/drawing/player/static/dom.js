// Making elements. Text goes in as text nodes only, so a vertex's name is never markup.

const OVERLINE = "\u0305";
const SVG = "http://www.w3.org/2000/svg";

function furnished(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== undefined && value !== false) element.setAttribute(name, value);
  }
  element.append(...children.filter(Boolean));
  return element;
}

/** A text whose overlines are drawn as lines, since fonts set them badly on tall letters. */
function typeset(text) {
  const letter = ([base]) => [base, html("span.mark", {}, new Text(OVERLINE))];
  return text
    .split(/((?:.\u0305)+)/u)
    .map((part, place) =>
      place % 2 ? html("span.barred", {}, ...part.match(/../gu).flatMap(letter)) : part,
    );
}

/** `html("p.note", {title: "…"}, "text", child)` */
function html(selector, attributes = {}, ...children) {
  const [tag, ...classes] = selector.split(".");
  const isText = (child) => typeof child === "string" && tag !== "option";
  const contents = children.flatMap((child) => (isText(child) ? typeset(child) : child));
  const element = furnished(document.createElement(tag), attributes, contents);
  element.classList.add(...classes);
  return element;
}

function svg(tag, attributes = {}, ...children) {
  return furnished(document.createElementNS(SVG, tag), attributes, children);
}

function button(label, onclick, attributes = {}) {
  return html("button", { type: "button", onclick, ...attributes }, label);
}

function icon(outline) {
  return svg("svg", { viewBox: "0 0 20 20", class: "icon" }, svg("path", { d: outline }));
}

/** Keeps an element's children equal to a list, making and moving only those that differ. */
class Children {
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

const spelled = new Intl.NumberFormat("en").format;
const clamped = (value, least, most) => Math.max(least, Math.min(most, value));
const either = (words) => new Intl.ListFormat("en-GB", { type: "disjunction" }).format(words);
const all = (words) => new Intl.ListFormat("en-GB").format(words);

function save(name, blob) {
  const link = html("a", { download: name, href: URL.createObjectURL(blob) });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
