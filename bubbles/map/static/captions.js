// The words around a map: its legend, its scale, and what the pointer is on.

import MEASURES from "python:bubbles.map.measures.for_browser";
import { PALETTE } from "../../drawing/canvas/palette.js";
import { element } from "../../drawing/static/elements.js";
import { formatNumber } from "../../drawing/static/words.js";
import { markedAreas } from "./areas.js";
import { roundStep } from "./labels.js";
import { textAt } from "./layers.js";
import { shortNumber } from "./numbers.js";

const LONGEST_LINE = 200;
const SHAPE_NAMES = { 0: "round", 3: "triangle", 4: "diamond", 5: "pentagon", 6: "hexagon" };

export function legendItems(content) {
  const { colours, lights, theme } = content;
  const colourOf = (name) => PALETTE.colours[theme][name] ?? name;
  const swatch = (className, background) => {
    const made = element("i", { className });
    made.style.background = background;
    return made;
  };
  const item = (className, colour, text) =>
    element("li", { title: text }, swatch(className, colourOf(colour)), element("span", {}, text));
  const items = [];
  if (colours && !lights.some(({ form }) => form === "path")) {
    const { title, scale, legend } = colours;
    const ramp = swatch("ramp", `linear-gradient(to right, ${colours.colours.slice(0, -1)})`);
    const ends = scale.length ? [scale[0], ramp, scale[1]] : [];
    if (title) items.push(element("li", {}, element("b", {}, title), ...ends));
    items.push(...legend.map(([text, colour]) => item("line", colour, text)));
  }
  if (content.shape?.jumpFrom.length) items.push(item("dashes", "muted", "jump"));
  const areas = markedAreas(content);
  for (const kind of [...new Set(areas?.kind)].sort()) {
    const { name, colour, corners } = areas.kinds[kind];
    items.push(item(`bead ${SHAPE_NAMES[corners]}`, colour, name));
  }
  const named = new Map(
    lights.map((light) => [light.form === "gene" ? "gene" : light.label, light]),
  );
  for (const [label, { form, colour }] of named) {
    items.push(item(form === "glow" ? "glow" : "line", colour, label));
  }
  return items;
}

/** A round number of bases, and the pixels that they take. Null if lengths are unknown. */
export function scaleBar({ basesPerUnit }, view) {
  if (!basesPerUnit) return null;
  const bases = roundStep((MEASURES.SHORTEST_SCALE_BAR * basesPerUnit) / view.scale);
  const [unit, size] = MEASURES.BASE_UNITS.find(([, least]) => bases >= least) ?? ["bp", 1];
  return { text: `${bases / size} ${unit}`, pixels: (bases / basesPerUnit) * view.scale };
}

/** Lines about a segment, and about the base that lies a share of the way along it. */
export function describeSegment({ shape, colours, positions }, segment, share) {
  const bases = shape.bases[segment];
  const coverage = shape.coverage?.[segment];
  const lines = [shape.name(segment).slice(0, LONGEST_LINE)];
  if (bases) lines.push(`${formatNumber(bases)} bp`);
  if (Number.isFinite(coverage)) lines.push(`coverage ${shortNumber(coverage)}`);
  if (positions?.chroms && positions.chrom[segment] >= 0) {
    const offset = Math.floor((positions.isReversed[segment] ? 1 - share : share) * bases);
    const position = positions.first[segment] + Math.min(offset, bases - 1);
    lines.push(`${positions.chroms[positions.chrom[segment]]}${formatNumber(position)}`);
  }
  const value = colours?.values?.[segment];
  const title = colours?.title.replace(/ \(.*/, "");
  if (Number.isFinite(value) && !["coverage", "length"].includes(title)) {
    lines.push(`${title} ${shortNumber(value)}`);
  }
  if (colours) {
    const texts = new Set([
      textAt(colours, "category", segment),
      textAt(colours, "label", segment),
    ]);
    lines.push(...[...texts].map((text) => text.slice(0, LONGEST_LINE)));
  }
  return lines.filter(Boolean);
}

export function describeArea(content, area) {
  const areas = markedAreas(content);
  const { shape } = content;
  const steps = areas.step.subarray(areas.start[area], areas.start[area + 1]);
  const innerEnds = [...steps].filter((step) => step < 0);
  const [first, last] = innerEnds.map((step) => shape.name(~step >> 1));
  return [
    areas.kinds[areas.kind[area]].name,
    `between ${first} and ${last}`.slice(0, LONGEST_LINE),
  ];
}
