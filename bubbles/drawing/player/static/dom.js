// Making elements. Text goes in as text nodes only, so a vertex's name is never markup.

const SVG = "http://www.w3.org/2000/svg";

function furnished(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== undefined && value !== false) element.setAttribute(name, value);
  }
  element.append(...children.filter(Boolean));
  return element;
}

/** `html("p.note", {title: "…"}, "text", child)` */
function html(selector, attributes = {}, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = furnished(document.createElement(tag), attributes, children);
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

const spelled = (number) => number.toLocaleString("en");
const clamped = (value, least, most) => Math.max(least, Math.min(most, value));
const either = (words) => new Intl.ListFormat("en-GB", { type: "disjunction" }).format(words);
const all = (words) => new Intl.ListFormat("en-GB").format(words);

function save(name, blob) {
  const link = html("a", { download: name, href: URL.createObjectURL(blob) });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
