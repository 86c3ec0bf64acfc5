// The graph of one run, on the canvas.

import LOOKS from "python:bubbles.drawing.player.page.looks";
import { html } from "./dom.js";
import { pictureFile } from "./picture.js";

const GLIDE_MILLISECONDS = 650;
const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

export class Pane {
  #stage = null;
  #marks = {};
  #frame = 0;

  /** Two panes share out one legend: this is part `number` of `count`. */
  constructor(run, heading, [number, count], onPick) {
    Object.assign(this, { run, heading });
    this.isInLegend = (_, place, { length }) => Math.floor((place * count) / length) === number;
    this.canvas = html("bubble-canvas", {
      label: heading || run.title,
      onpick: ({ detail }) => onPick(this, detail.vertex),
    });
    this.caption = html("figcaption");
    this.element = html("figure.pane", {}, this.caption, this.canvas);
  }

  /** `marks` holds more styles to lay on top, for vertices and for arcs. */
  draw(marks = {}) {
    const { run, canvas } = this;
    const { stage } = run;
    this.stop();
    this.#marks = marks;
    if (stage !== this.#stage) {
      this.#stage = stage;
      const title = [this.heading, stage.title].filter(Boolean).join(" · ");
      this.caption.replaceChildren(title || html("span.hint", {}, "Click a vertex to ask why"));
      const legend = stage.scene.legend.filter(this.isInLegend);
      canvas.show({ ...stage.scene, legend, looks: LOOKS });
    }
    const laid = (styles, ...more) => {
      for (const [item, style] of more.flatMap(Object.entries)) styles[item] += ` ${style}`;
      return styles;
    };
    const lit = run.layer("lit-vertex");
    canvas.reveal(Object.keys(lit).slice(0, 1).map(Number));
    canvas.restyle({
      vertices: laid(run.layer("vertex", stage.vertices), lit, marks.vertices ?? {}),
      arcs: laid(run.layer("arc", stage.arcs), run.layer("lit-arc"), marks.arcs ?? {}),
      notes: { ...run.layer("note"), ...marks.notes },
    });
  }

  /** Let ghosts travel between vertices, if this step has any. */
  glide() {
    const { canvas } = this;
    const ghosts = this.run.entries("glide");
    if (!ghosts.length || reducedMotion.matches) return;
    const began = performance.now();
    const share = () => Math.min(1, (performance.now() - began) / GLIDE_MILLISECONDS);
    canvas.overlay = (pen, painter) => {
      const eased = (1 - Math.cos(Math.PI * share())) / 2;
      for (const { item, value } of ghosts) {
        const [from, to] = [canvas.vertices.get(value), canvas.vertices.get(item)];
        const [x, y] = ["x", "y"].map((axis) => from[axis] + (to[axis] - from[axis]) * eased);
        painter.vertex(pen, { x, y, label: to.label, width: to.width, style: "leg2" });
      }
    };
    const paint = () => {
      if (share() < 1) this.#frame = requestAnimationFrame(paint);
      else this.stop();
      canvas.redraw();
    };
    paint();
  }

  stop() {
    cancelAnimationFrame(this.#frame);
    this.canvas.overlay = null;
  }

  /** The picture with the whole legend and its sentence, as a file. Draw again afterwards. */
  picture(format) {
    const { run, canvas } = this;
    canvas.show({ ...run.stage.scene, looks: LOOKS });
    this.draw(this.#marks);
    this.#stage = null;
    const sentence = [this.heading, run.sentenceAt(run.index)].filter(Boolean).join(". ");
    return pictureFile(canvas, sentence, format);
  }
}
