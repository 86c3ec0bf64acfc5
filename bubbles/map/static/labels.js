// The texts on a map: bases, genes, positions and names. One that would cover another is left out.

import MEASURES from "python:bubbles.map.measures.for_browser";
import { PALETTE } from "../../drawing/canvas/palette.js";
import { formatNumber } from "../../drawing/static/words.js";
import { textAt } from "./layers.js";
import { touches } from "./shape.js";

const MOST_NAMED = 300;
const NAMES_FROM_SCALE = 9;
const BASES_FROM_PIXELS = 8.5;
const BASES_FROM_WIDTH = 11;
const { LONGEST_LABEL, TICK_LENGTH, TICK_SPACING } = MEASURES;
// A painter yields after looking at so many segments.
const SCAN = 20_000;

export function* paintLabels(pen, content, shown, genes) {
  const labels = new Labels(pen);
  const { shape, view } = pen;
  const isFew = shown.length <= MOST_NAMED;
  if (isFew && shape.sequenceStart) {
    for (const segment of shown) yield paintBases(pen, segment);
  }
  for (const gene of genes.toSorted((one, other) => other.pixels - one.pixels)) {
    yield labels.beside(gene, 5, gene.text, "italic 600 13px", gene.colour);
  }
  if (content.positions?.chroms) yield* paintPositions(pen, labels, content);
  if (!isFew) return;
  for (const segment of shown.toSorted((one, other) => shape.lengths[other] - shape.lengths[one])) {
    const note = content.colours ? noteOn(content.colours, segment) : "";
    const text = [shape.name(segment), note].filter(Boolean).map(shortened).join(" · ");
    const isLong = shape.lengths[segment] * view.scale > 60 + 8 * text.length;
    if (view.scale < NAMES_FROM_SCALE && !isLong) continue;
    const place = middleInView(pen, segment);
    if (place) yield labels.beside(place, pen.widthOf(segment) / 2, text, "12px", "ink");
  }
}

export function paintNote({ context, view, theme }, text) {
  const { muted, paper } = PALETTE.colours[theme];
  context.font = `italic 12px ${PALETTE.font}`;
  Object.assign(context, {
    textAlign: "center",
    lineWidth: 5,
    strokeStyle: paper,
    fillStyle: muted,
  });
  context.strokeText(text, view.width / 2, view.height - 10);
  context.fillText(text, view.width / 2, view.height - 10);
}

/** The least of 1, 2, 5, 10, 20, … that reaches a number. */
export function roundStep(least) {
  const power = 10 ** Math.max(0, Math.floor(Math.log10(least)));
  return power * [1, 2, 5, 10].find((factor) => factor * power >= least);
}

const shortened = (text) =>
  text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL)}…` : text;

const noteOn = (colours, segment) =>
  textAt(colours, "label", segment) || textAt(colours, "category", segment);

function pixelAlong({ shape, view }, segment, share) {
  const { x, y, dx, dy } = shape.along(segment, share);
  return { x: view.screenX(x), y: view.screenY(y), dx, dy };
}

function middleInView(pen, segment) {
  if (!pen.shape.isStranded) return pixelAlong(pen, segment, 0);
  const shares = [...pen.shape.sharesIn(segment, pen.view.box(-10))];
  if (!shares.length) return null;
  const middle = (shares[0][0] + shares.at(-1)[1]) / 2;
  const [from, to] = shares.find(([, last]) => last >= middle);
  const place = pixelAlong(pen, segment, from <= middle ? middle : (from + to) / 2);
  // The outer side of a bend has more room, above all in a bubble.
  const first = pen.shape.along(segment, 0);
  const last = pen.shape.along(segment, 1);
  const bendsLeft = first.dx * last.dy - first.dy * last.dx < 0;
  return bendsLeft ? { ...place, dx: -place.dx, dy: -place.dy } : place;
}

function paintBases(pen, segment) {
  const { context, shape, view } = pen;
  const first = shape.sequenceStart[segment];
  const count = shape.sequenceStart[segment + 1] - first;
  const pitch = (shape.lengths[segment] * view.scale) / count;
  if (!count || pitch < BASES_FROM_PIXELS || pen.width < BASES_FROM_WIDTH) return;
  Object.assign(context, { textAlign: "center", textBaseline: "middle", lineWidth: 2.5 });
  context.font = `600 ${Math.min(pitch + 2, pen.width - 1, 14)}px ui-monospace, monospace`;
  Object.assign(context, { fillStyle: "#FFFFFF", strokeStyle: "#1C2430A0" });
  for (const [from, to] of shape.sharesIn(segment, pen.box)) {
    for (let base = Math.ceil(from * count - 0.5); base + 0.5 < to * count; base++) {
      const { x, y } = pixelAlong(pen, segment, (base + 0.5) / count);
      const letter = String.fromCharCode(shape.sequenceBytes[first + base]);
      context.strokeText(letter, x, y + 1);
      context.fillText(letter, x, y + 1);
    }
  }
}

/** Ticks at round positions of the reference. */
function* paintPositions(pen, labels, { positions, leastCoverage }) {
  const { shape, view, context } = pen;
  const step = roundStep((TICK_SPACING * shape.basesPerUnit) / view.scale);
  for (let segment = 0; segment < shape.count; segment++) {
    if (segment % SCAN === 0) yield;
    const first = positions.first[segment];
    const bases = shape.bases[segment];
    if (positions.chrom[segment] < 0 || Math.ceil(first / step) * step >= first + bases) continue;
    if (!shape.touches(segment, pen.box) || shape.isHidden(segment, leastCoverage)) continue;
    const turned = (share) => (positions.isReversed[segment] ? 1 - share : share);
    for (const shares of shape.sharesIn(segment, view.box())) {
      const [low, high] = shares
        .map((share) => first - 0.5 + turned(share) * bases)
        .sort((a, b) => a - b);
      for (let position = Math.ceil(low / step) * step; position < high; position += step) {
        const place = pixelAlong(pen, segment, turned((position - first + 0.5) / bases));
        const text = `${positions.chroms[positions.chrom[segment]]}${formatNumber(position)}`;
        const side = positions.isReversed[segment] ? 1 : -1;
        const facing = { ...place, dx: side * place.dx, dy: side * place.dy };
        const reach = pen.widthOf(segment) / 2;
        if (!labels.beside(facing, reach + TICK_LENGTH, text, "11px", "muted", false)) continue;
        context.moveTo(place.x + reach * facing.dy, place.y - reach * facing.dx);
        context.lineTo(
          place.x + (reach + TICK_LENGTH) * facing.dy,
          place.y - (reach + TICK_LENGTH) * facing.dx,
        );
        pen.stroke("muted", 1);
      }
    }
  }
}

class Labels {
  #boxes = [];

  constructor(pen) {
    this.pen = pen;
  }

  /** Write to the left of a line's direction, or else to its right. Say whether there was room. */
  beside({ x, y, dx, dy }, gap, text, font, colour, eitherSide = true) {
    const { context, view } = this.pen;
    context.font = `${font} ${PALETTE.font}`;
    const across = context.measureText(text).width / 2 + 2;
    const down = 7;
    const reach = gap + 2 + Math.abs(dy) * across + Math.abs(dx) * down;
    for (const side of eitherSide ? [reach, -reach] : [reach]) {
      const middleX = x + side * dy;
      const middleY = y - side * dx;
      const box = [middleX - across, middleY - down, middleX + across, middleY + down];
      if (box[0] < 0 || box[1] < 0 || box[2] > view.width || box[3] > view.height) continue;
      if (this.#boxes.some((other) => touches(other, 0, box))) continue;
      this.#boxes.push(box);
      Object.assign(context, { textAlign: "center", textBaseline: "middle", lineWidth: 3 });
      context.strokeStyle = this.pen.colour("paper");
      context.fillStyle = this.pen.colour(colour);
      context.strokeText(text, middleX, middleY);
      context.fillText(text, middleX, middleY);
      return true;
    }
    return false;
  }
}
