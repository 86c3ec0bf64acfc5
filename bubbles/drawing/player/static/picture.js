// A step as a file: the canvas's picture, with the step's sentence in a band beneath it.

import { withoutOverlines } from "../../static/words.js";
import { html, svg } from "./dom.js";

const CAPTION = { size: 16, line: 23, margin: 22, leastWidth: 560, sharpness: 2 };
const BARRED = /((?:.\u0305)+)/u;

/** A sentence in lines that fit under a picture, and the size of the two together. */
function captioned(picture, sentence, font) {
  const ruler = document.createElement("canvas").getContext("2d");
  ruler.font = `${CAPTION.size}px ${font}`;
  const width = Math.max(CAPTION.leastWidth, picture.width);
  const fits = (text) =>
    ruler.measureText(withoutOverlines(text)).width <= width - 2 * CAPTION.margin;
  const texts = [];
  for (const word of sentence.split(" ")) {
    const longer = `${texts.at(-1)} ${word}`;
    texts.push(texts.length && fits(longer) ? `${texts.pop()} ${word}` : word);
  }
  const lines = texts.map((text, row) => ({
    // Every second part has an overline.
    parts: text.split(BARRED).map(withoutOverlines),
    y: picture.height + CAPTION.margin / 2 + CAPTION.size + CAPTION.line * row,
  }));
  const band = CAPTION.margin + CAPTION.line * lines.length;
  return { lines, band, width, height: picture.height + band, left: (width - picture.width) / 2 };
}

function svgPicture(canvas, sentence, colours) {
  const inner = new DOMParser().parseFromString(canvas.toSVG(), "image/svg+xml").documentElement;
  const size = { width: inner.width.baseVal.value, height: inner.height.baseVal.value };
  const font = inner.getAttribute("font-family");
  // Whoever opens the file may lack our font, and the stand-in is wider.
  const { lines, band, width, height, left } = captioned(size, sentence, "sans-serif");
  inner.setAttribute("x", left);
  const span = (part, place) =>
    svg("tspan", { "text-decoration": place % 2 === 1 && "overline" }, part);
  const type = { x: CAPTION.margin, fill: colours.ink, "font-size": CAPTION.size };
  const root = svg(
    "svg",
    { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": font },
    svg("rect", { width, height, fill: colours.paper }),
    svg("rect", { y: size.height, width, height: band, fill: colours.panel }),
    inner,
    ...lines.map(({ parts, y }) => svg("text", { ...type, y }, ...parts.map(span))),
  );
  return new Blob([new XMLSerializer().serializeToString(root)], { type: "image/svg+xml" });
}

function pngPicture(canvas, sentence, colours) {
  const { sharpness } = CAPTION;
  const inner = canvas.toCanvas(sharpness);
  const size = { width: inner.width / sharpness, height: inner.height / sharpness };
  const font = getComputedStyle(canvas).fontFamily;
  const { lines, band, width, height, left } = captioned(size, sentence, font);
  const sheet = html("canvas", { width: width * sharpness, height: height * sharpness });
  const context = sheet.getContext("2d");
  const fill = (colour, ...box) => Object.assign(context, { fillStyle: colour }).fillRect(...box);
  context.scale(sharpness, sharpness);
  fill(colours.paper, 0, 0, width, height);
  fill(colours.panel, 0, size.height, width, band);
  context.drawImage(inner, left, 0, size.width, size.height);
  Object.assign(context, { fillStyle: colours.ink, font: `${CAPTION.size}px ${font}` });
  for (const { parts, y } of lines) {
    let x = CAPTION.margin;
    for (const [place, part] of parts.entries()) {
      const measured = context.measureText(part);
      context.fillText(part, x, y);
      if (place % 2)
        context.fillRect(x, y - measured.actualBoundingBoxAscent - 3, measured.width, 1);
      x += measured.width;
    }
  }
  return new Promise((resolve) => sheet.toBlob(resolve));
}

/** The file, or a promise of it. The canvas is read at once. */
export function pictureFile(canvas, sentence, format) {
  const style = getComputedStyle(canvas);
  const named = (name) => [name, style.getPropertyValue(`--${name}`)];
  const colours = Object.fromEntries(["paper", "panel", "ink"].map(named));
  return (format === "svg" ? svgPicture : pngPicture)(canvas, sentence, colours);
}
