// What a vertex, an arc and a legend look like. `marks.py` paints the same marks in Python.

import { withoutOverlines } from "../static/words.js";
import { VERTEX_HEIGHT, arrowheadPath, midpoint, outlinePath, splinePath } from "./geometry.js";
import { PALETTE } from "./palette.js";

export const NAME_SIZE = 15;
const DETAIL_SIZE = 11;
const LARGEST_NAME_WITH_DETAIL = 18;

/** A shape of a vertex or an arc, made once and kept until the item moves. */
function pathOf(item, name, make) {
  item.paths ??= {};
  return (item.paths[name] ??= { d: make() });
}

export class Painter {
  constructor(theme, sceneLooks) {
    this.colours = PALETTE.colours[theme];
    this.looks = { ...PALETTE.looks[theme], ...sceneLooks?.[theme] };
    this.merged = new Map();
  }

  look(style = "") {
    if (!this.merged.has(style)) {
      const layers = ["", ...style.split(" ").filter(Boolean)].map((name) => this.looks[name]);
      this.merged.set(style, Object.assign({}, ...layers));
    }
    return this.merged.get(style);
  }

  /** Thin arcs go first, so that lit ones lie on top. Notes and captions grow to `leastSize`. */
  picture(pen, vertices, arcs, captions, leastSize = 0, nameSize = NAME_SIZE) {
    const width = (arc) => this.look(arc.style).width;
    for (const arc of [...arcs].sort((a, b) => width(a) - width(b))) this.arc(pen, arc);
    for (const vertex of vertices) this.vertex(pen, vertex, 1, nameSize);
    const { muted, paper } = this.colours;
    const small = { size: Math.max(12, leastSize), colour: muted, ground: paper };
    for (const { label, curve, style } of arcs) {
      const { opacity } = this.look(style);
      if (!label || !opacity) continue;
      const [x, y] = midpoint(curve);
      pen.text(label, x, y - 11, { ...small, opacity });
    }
    for (const { note, more, x, y, height, style } of vertices) {
      const { opacity } = this.look(style);
      if (!opacity) continue;
      if (note) pen.text(note, x, y - height / 2 - 13, { ...small, opacity });
      if (more)
        pen.text(`+${more.toLocaleString("en")}`, x, y + 27, { ...small, size: 10, opacity });
    }
    const size = Math.max(14, leastSize);
    for (const { text, x, y } of captions) pen.text(text, x, y, { size, colour: muted });
  }

  arc(pen, arc) {
    const { colour, width, dash, opacity, hollow, halo } = this.look(arc.style);
    if (!opacity) return;
    const line = pathOf(arc, "line", () => splinePath(arc.curve));
    if (halo) pen.path(line, { colour: halo, width: width + 9, opacity: 0.6 });
    pen.path(line, { colour, width, dash, opacity });
    const head = pathOf(arc, width, () => arrowheadPath(arc.curve, width));
    const fill = hollow ? this.colours.paper : colour;
    pen.path(head, { colour, fill, opacity, width: Math.min(width, 1.8) });
  }

  vertex(pen, vertex, scale = 1, nameSize = NAME_SIZE) {
    const { colour, fill, width, dash, opacity, shape, ring, halo } = this.look(vertex.style);
    if (!opacity) return;
    const outline = (grown) =>
      pathOf(vertex, shape + grown, () => outlinePath(vertex, shape, grown, scale));
    if (halo) pen.path(outline(8), { fill: halo, opacity: 0.6 });
    if (ring) {
      const line = { colour, opacity, width: 1.2, fill: this.colours.paper };
      pen.path(outline(2 / scale), line);
    }
    const stroke = Math.min(width, 2.2 * scale ** 0.5);
    pen.path(outline(ring ? -1.6 : 0), { colour, fill, dash, opacity, width: stroke });
    const { height = VERTEX_HEIGHT } = vertex;
    const size = Math.min(nameSize, vertex.detail ? LARGEST_NAME_WITH_DETAIL : height - 2);
    const type = { size, colour: this.colours.ink, opacity, most: vertex.width - 6 };
    if (!vertex.label) return;
    // One line over a twin's whole name looks better than the font's mark on each letter.
    const name = withoutOverlines(vertex.label);
    const y = vertex.detail ? vertex.y - 6 : vertex.y;
    pen.text(name, vertex.x, y, { ...type, overlined: name !== vertex.label });
    if (!vertex.detail) return;
    pen.text(vertex.detail, vertex.x, vertex.y + 8, {
      ...type,
      size: (DETAIL_SIZE * size) / NAME_SIZE,
    });
  }

  /** The mark under the pointer or the keyboard's cursor. */
  emphasis(pen, item, strong) {
    const colour = this.colours.ink;
    if (item.curve) {
      pen.path({ d: splinePath(item.curve) }, { colour, width: 10, opacity: strong ? 0.3 : 0.12 });
    } else {
      const ring = { d: outlinePath(item, this.look(item.style).shape, 7) };
      pen.path(ring, strong ? { colour, width: 2, dash: [4, 4] } : { fill: colour, opacity: 0.1 });
    }
  }

  /** A legend's sample of a style, 26 wide. */
  glyph(pen, { style, is_arc }, x, y) {
    if (is_arc) this.arc(pen, { style, curve: [0, 0, 17, 17, 26].map((dx) => [x + dx, y]) });
    else this.vertex(pen, { style, x: x + 16, y, width: VERTEX_HEIGHT }, 0.38);
  }
}
