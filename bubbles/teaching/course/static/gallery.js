// The still pictures of a stop, in the grid that shows them largest, and all at one scale.

import { boundsOf } from "../../../drawing/canvas/geometry.js";
import { html } from "../../player/static/dom.js";
import { LadderView } from "./ladder.js";
import { LettersView } from "./letters.js";
import { OrderView } from "./order.js";
import { TableView } from "./table.js";

const LARGEST_SCALE = 1.75;
// The room that a picture needs beside its scene, in lines of text.
const LINES = { caption: 1.7, legend: 2.6, letters: 4, order: 4 };
const MARGIN = 24;
const TABLE = { width: 300, rowHeight: 24 };

class SceneView {
  constructor(scene, label) {
    this.element = html("bubble-canvas", { label: label || "Graph" });
    this.element.show(scene);
    this.height = boxOf(scene).height;
  }

  light({ vertices = [], arcs = [] }) {
    const lit = (items) => Object.fromEntries(items.map((item) => [item, "current"]));
    this.element.restyle({ vertices: lit(vertices), arcs: lit(arcs) });
  }
}

function viewsOf({ caption, letters, scene, order, table, ladder }) {
  return [
    letters && new LettersView(letters),
    scene && new SceneView(scene, caption),
    order && new OrderView(order),
    table && new TableView(table),
    ladder && new LadderView(ladder),
  ].filter(Boolean);
}

const boxOf = ({ vertices, arcs, captions }) =>
  boundsOf(
    vertices,
    arcs.filter(({ curve }) => curve),
    captions,
  );

/** How far a picture could be enlarged in a box of this size. */
function scaleIn({ caption, letters, scene, order, table }, width, height, line) {
  if (table)
    return Math.min(width / TABLE.width, height / (TABLE.rowHeight * (table.rows.length + 2)));
  if (!scene) return Infinity;
  const box = boxOf(scene);
  let lines = LINES.legend;
  if (caption) lines += LINES.caption;
  if (letters) lines += LINES.letters;
  if (order) lines += LINES.order;
  return Math.min((width - MARGIN) / box.width, (height - lines * line) / box.height);
}

export class Gallery {
  constructor(pictures) {
    this.pictures = pictures;
    this.views = pictures.map(viewsOf);
    const figures = pictures.map(({ caption, description }, index) => {
      const parts = this.views[index].map((view) => view.element);
      if (description) parts.push(html("p.spoken", {}, description));
      return html("figure", {}, caption && html("figcaption", {}, caption), ...parts);
    });
    this.element = html("div.gallery", {}, ...figures);
    this.element.style.setProperty("--pictures", pictures.length);
  }

  /** `lights` holds the vertices and arcs to light for each picture's index, or is null. */
  light(lights) {
    this.views.forEach((views, index) =>
      views.forEach((view) => view.light(lights?.[index] ?? {})),
    );
  }

  arrange() {
    const { clientWidth, clientHeight } = this.element;
    const line = parseFloat(getComputedStyle(this.element).fontSize);
    const count = this.pictures.length;
    const grids = this.pictures.map((_, index) => {
      const columns = index + 1;
      const rows = Math.ceil(count / (index + 1));
      const fits = (picture) => scaleIn(picture, clientWidth / columns, clientHeight / rows, line);
      return { columns, gaps: columns * rows - count, scale: Math.min(...this.pictures.map(fits)) };
    });
    const full = grids.filter(({ gaps }) => gaps === 0 || count > 4);
    const best = full.reduce((one, other) => (other.scale > one.scale ? other : one));
    this.element.style.setProperty("--columns", best.columns);
    this.#sizeScenes(
      Math.max(0.5, Math.min(best.scale, (LARGEST_SCALE * line) / 15)),
      best.columns,
    );
  }

  /** A canvas is no higher than it needs, so that its caption and legend stay beside the graph. */
  #sizeScenes(scale, columns) {
    const views = this.views.flat().filter((view) => view instanceof SceneView);
    this.element.style.removeProperty("--legend-height");
    const legend = Math.max(...views.map(({ element }) => element.legendHeight));
    // Side by side, all have one height, so that equal vertices stand in line.
    const highest = Math.max(...views.map(({ height }) => height));
    this.element.style.setProperty("--legend-height", `${legend}px`);
    for (const { element, height } of views) {
      element.style.maxHeight = `${(columns > 1 ? highest : height) * scale + legend + MARGIN}px`;
      element.largestFit = scale;
      element.fit();
    }
  }
}
