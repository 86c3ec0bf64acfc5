// Small helpers for the document, which every part shares.

export const SVG = "http://www.w3.org/2000/svg";

/** An element with these properties. A string among the children stays text. */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Hand a file to the browser's downloads. */
export function saveFile(name, blob) {
  const link = element("a", { download: name, href: URL.createObjectURL(blob) });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
