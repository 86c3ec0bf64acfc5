// A picture as a file: on its own paper, with the legend and perhaps a sentence beneath.
//
// Only the player saves pictures this way, since offline it has no Python. All others come from
// marks.py and player/film.py, and tests/browser/test_exports.py holds the two ways equal.

import SOFTWARE from "python:bubbles.drawing.canvas.software";
import { boxAround, cornersOf } from "./geometry.js";
import { CanvasPen, SvgPen } from "./pens.js";
import { textWidth, wrapped } from "./text_width.js";

const PIXELS_A_UNIT = 2;
const MOST_PIXELS = 12e6;
const PNG_HEADER_BYTES = 33;
const CRC_POLYNOMIAL = 0xedb88320;
const MARGIN = 14;
const LEGEND_ROW = 24;
const LEAST_LEGEND_WIDTH = 420;
const SENTENCE = { size: 16, lineHeight: 23, margin: 22, leastWidth: 560 };

export function svgText(painter, contents) {
  const pen = paintSheet(painter, contents, (box) => new SvgPen(box));
  const metadata = document.createElementNS(pen.root.namespaceURI, "metadata");
  metadata.textContent = SOFTWARE;
  pen.root.append(metadata);
  return new XMLSerializer().serializeToString(pen.root);
}

/** A promise of a PNG file. The contents are read at once. */
export function pngFile(painter, contents) {
  const canvas = document.createElement("canvas");
  paintSheet(painter, contents, ({ left, top, width, height }) => {
    const scale = Math.min(PIXELS_A_UNIT, Math.sqrt(MOST_PIXELS / (width * height)));
    Object.assign(canvas, { width: Math.ceil(width * scale), height: Math.ceil(height * scale) });
    const context = canvas.getContext("2d");
    context.setTransform(scale, 0, 0, scale, -left * scale, -top * scale);
    return new CanvasPen(context);
  });
  return new Promise((resolve) => canvas.toBlob(resolve)).then(withSoftware);
}

/** A PNG file with a chunk of text that names this release. A canvas cannot write one. */
function withSoftware(file) {
  const chunk = new TextEncoder().encode(`tEXtSoftware\0${SOFTWARE}`);
  const parts = [
    file.slice(0, PNG_HEADER_BYTES),
    bigEndian(chunk.length - "tEXt".length),
    chunk,
    bigEndian(crc32(chunk)),
    file.slice(PNG_HEADER_BYTES),
  ];
  return new Blob(parts, { type: file.type });
}

function bigEndian(number) {
  const bytes = new DataView(new ArrayBuffer(4));
  bytes.setUint32(0, number);
  return bytes;
}

function crc32(bytes) {
  let remainder = ~0;
  for (const byte of bytes) {
    remainder ^= byte;
    for (let bit = 0; bit < 8; bit++) {
      remainder = remainder & 1 ? (remainder >>> 1) ^ CRC_POLYNOMIAL : remainder >>> 1;
    }
  }
  return ~remainder;
}

/** Paint with a pen that is made for the sheet's box, and return that pen. */
function paintSheet(painter, contents, makePen) {
  const { vertices, arcs, captions, notice, sentence } = contents;
  const { paper, panel, ink, muted } = painter.colours;
  const { box: pictureBox, entries, noticeAt } = layOutPicture(contents);
  const { box, band, lines } = layOutSentence(pictureBox, sentence);
  const pen = makePen(box);
  pen.path(rectangle(box), { fill: paper });
  painter.picture(pen, vertices, arcs, captions);
  for (const { entry, x, y } of entries) {
    painter.glyph(pen, entry, x, y);
    pen.text(entry.text, x + 33, y, { size: 13, colour: muted, centred: false });
  }
  if (notice) pen.text(notice, ...noticeAt, { size: 12, colour: muted, centred: false });
  if (band) pen.path(rectangle(band), { fill: panel });
  for (const { text, x, y } of lines) pen.text(text, x, y, { size: SENTENCE.size, colour: ink });
  return pen;
}

/** The places of the legend's entries and of the notice, and the box around those and the graph. */
function layOutPicture({ vertices, arcs, captions, legend, notice }) {
  const curves = arcs.flatMap(({ given }) => given.curve ?? []);
  const { left, top, width, height } = boxAround([...curves, ...cornersOf(vertices, captions)]);
  let right = left + Math.max(width, textWidth(notice, 12));
  let [x, bottom] = [left, top + height + (legend.length ? LEGEND_ROW : 0)];
  const wrapAt = Math.max(right, left + LEAST_LEGEND_WIDTH);
  const entries = legend.map((entry) => {
    const length = 46 + textWidth(entry.text, 13);
    if (x > left && x + length > wrapAt) [x, bottom] = [left, bottom + LEGEND_ROW];
    x += length;
    right = Math.max(right, x);
    return { entry, x: x - length, y: bottom - 8 };
  });
  if (notice) bottom += LEGEND_ROW;
  const box = boxAround([
    [left - MARGIN, top - MARGIN],
    [right + MARGIN, bottom + MARGIN],
  ]);
  return { box, entries, noticeAt: [left, bottom - 8] };
}

/** The lines of a sentence, their band under a picture, and the box around both. */
function layOutSentence(picture, sentence) {
  if (!sentence) return { box: picture, band: null, lines: [] };
  const { size, lineHeight, margin, leastWidth } = SENTENCE;
  const width = Math.max(leastWidth, picture.width);
  const texts = wrapped(sentence, size, width - 2 * margin);
  const left = picture.left - (width - picture.width) / 2;
  const [top, height] = [picture.top + picture.height, lineHeight * texts.length + margin];
  const firstY = top + (margin + lineHeight) / 2;
  return {
    box: { left, top: picture.top, width, height: picture.height + height },
    band: { left, top, width, height },
    lines: texts.map((text, row) => ({ text, x: left + width / 2, y: firstY + lineHeight * row })),
  };
}

function rectangle({ left, top, width, height }) {
  return { d: `M${left},${top}h${width}v${height}h${-width}Z` };
}
