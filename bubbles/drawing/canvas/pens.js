// Two pens with one interface, so that the screen and the exports show the same marks.

import { SVG } from "../static/elements.js";
import { PALETTE } from "./palette.js";

export class CanvasPen {
  constructor(context) {
    this.context = context;
    this.size = 0;
    Object.assign(context, { lineCap: "round", lineJoin: "round", textBaseline: "alphabetic" });
  }

  /** A path is `{d}`, and keeps its parsed form for the next frame. */
  path(path, { colour, width = 0, fill, dash = [], opacity = 1 }) {
    const { context } = this;
    path.parsed ??= new Path2D(path.d);
    context.globalAlpha = opacity;
    if (fill) {
      context.fillStyle = fill;
      context.fill(path.parsed);
    }
    if (!width) return;
    context.strokeStyle = colour;
    context.lineWidth = width;
    if (dash.length) context.setLineDash(dash);
    context.stroke(path.parsed);
    if (dash.length) context.setLineDash([]);
  }

  text(text, x, y, { size, colour, opacity = 1, centred = true, overlined, most, ground }) {
    const { context } = this;
    const baseline = y + size * 0.33;
    if (size !== this.size) context.font = `${(this.size = size)}px ${PALETTE.font}`;
    context.textAlign = centred ? "center" : "left";
    context.globalAlpha = opacity;
    if (ground) {
      Object.assign(context, { strokeStyle: ground, lineWidth: 3 });
      context.strokeText(text, x, baseline);
    }
    context.fillStyle = colour;
    context.fillText(text, x, baseline, most);
    if (overlined) {
      const measured = context.measureText(text);
      const width = Math.max(7, Math.min(measured.width, most ?? Infinity));
      context.fillRect(
        x - width / 2,
        baseline - measured.actualBoundingBoxAscent - 3.2,
        width,
        1.1,
      );
    }
  }
}

export class SvgPen {
  constructor({ left, top, width, height }) {
    this.root = document.createElementNS(SVG, "svg");
    const attributes = { width, height, viewBox: `${left} ${top} ${width} ${height}` };
    const lines = { "stroke-linecap": "round", "stroke-linejoin": "round" };
    SvgPen.set(this.root, { ...attributes, ...lines, "font-family": PALETTE.font });
  }

  static set(element, attributes) {
    for (const [name, value] of Object.entries(attributes)) {
      if (value) element.setAttribute(name, value);
    }
    return element;
  }

  add(name, attributes) {
    return this.root.appendChild(SvgPen.set(document.createElementNS(SVG, name), attributes));
  }

  path({ d }, { colour, width = 0, fill = "none", dash = [], opacity = 1 }) {
    const line = { stroke: width && colour, "stroke-width": width };
    this.add("path", { d, fill, opacity, ...line, "stroke-dasharray": dash.join(" ") });
  }

  text(text, x, y, { size, colour, opacity = 1, centred = true, overlined }) {
    this.add("text", {
      x,
      y: y + size * 0.33,
      opacity,
      fill: colour,
      "font-size": size,
      "text-anchor": centred && "middle",
      "text-decoration": overlined && "overline",
    }).textContent = text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "\ufffd");
  }
}
