// A picture as a file's content: on its own paper, with the legend beneath.

import { boundsOf } from "./geometry.js";
import { CanvasPen, SvgPen } from "./pens.js";

const EXPORT_PIXELS = 12e6;
const LEGEND_ROW = 24;

export function svgSheet(painter, contents) {
  const pen = paintSheet(painter, contents, (box) => new SvgPen(box));
  return new XMLSerializer().serializeToString(pen.root);
}

export function bitmapSheet(painter, contents, sharpness) {
  const canvas = document.createElement("canvas");
  paintSheet(painter, contents, ({ left, top, width, height }) => {
    const scale = Math.min(sharpness, Math.sqrt(EXPORT_PIXELS / (width * height)));
    Object.assign(canvas, { width: width * scale, height: height * scale });
    const context = canvas.getContext("2d");
    context.setTransform(scale, 0, 0, scale, -left * scale, -top * scale);
    return new CanvasPen(context);
  });
  return canvas;
}

/** Paint with a pen that is made for the sheet's box, and return that pen. */
function paintSheet(painter, { vertices, arcs, captions, legend, notice }, makePen) {
  const { left, top, width, height } = boundsOf(vertices, arcs, captions);
  const lines = [...legend, ...(notice ? [{ text: notice }] : [])];
  let [x, y, right] = [Infinity, top + height - 8, left + width];
  const placed = lines.map((entry) => {
    const length = 46 + 6.6 * entry.text.length;
    if (x + length > left + Math.max(width, 420)) [x, y] = [left, y + LEGEND_ROW];
    right = Math.max(right, (x += length));
    return { entry, x: x - length, y };
  });
  const size = { width: Math.ceil(right - left + 28), height: Math.ceil(y - top + 36) };
  const box = { left: left - 14, top: top - 14, ...size };
  const pen = makePen(box);
  const paper = `M${box.left},${box.top}h${box.width}v${box.height}h${-box.width}Z`;
  pen.path({ d: paper }, { fill: painter.colours.paper });
  painter.picture(pen, vertices, arcs, captions);
  for (const { entry, x, y } of placed) {
    if (entry.style !== undefined) painter.glyph(pen, entry, x, y);
    pen.text(entry.text, x + 33, y, { size: 13, colour: painter.colours.muted, centred: false });
  }
  return pen;
}
