// The graph of one run, on the canvas.

import LOOKS from "python:bubbles.teaching.player.page.looks";
import { html } from "./dom.js";

const GLIDE_MILLISECONDS = 650;
// Names are 15 pixels high at full size, so at this scale they keep more than 11.
const LEAST_SCALE = 0.76;
const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

export class Pane {
  #stage = null;
  #marks = {};
  #followed = "";
  #frame = 0;

  /** Two panes share out one legend: this is part `number` of `count`. */
  constructor(run, heading, [number, count], onPick) {
    Object.assign(this, { run, heading });
    this.isInLegend = (_, place, { length }) => Math.floor((place * count) / length) === number;
    this.canvas = html("bubble-canvas", {
      label: heading || run.title,
      onpick: ({ detail }) => onPick(this, detail.vertex),
    });
    this.canvas.leastScale = LEAST_SCALE;
    this.caption = html("figcaption");
    this.description = html("p.spoken");
    this.element = html("figure.pane", {}, this.caption, this.canvas, this.description);
  }

  /** `marks` holds more styles to lay on top, and `lights` what a lesson's words point at. */
  draw(marks = {}, lights = {}) {
    const { run, canvas } = this;
    const { stage } = run;
    this.stop();
    this.#marks = marks;
    if (stage !== this.#stage) {
      this.#stage = stage;
      const title = [this.heading, stage.title].filter(Boolean).join(" · ");
      this.caption.replaceChildren(title || html("span.hint", {}, "Click a vertex to ask why"));
      this.description.textContent = stage.description;
      const legend = stage.scene.legend.filter(this.isInLegend);
      canvas.show({ ...stage.scene, legend, looks: LOOKS });
    }
    const laid = (styles, ...more) => {
      for (const [item, style] of more.flatMap(Object.entries)) styles[item] += ` ${style}`;
      return styles;
    };
    const lit = run.layer("lit-vertex");
    const pointed = (items = []) => Object.fromEntries(items.map((item) => [item, "pointed"]));
    const vertices = laid(run.layer("vertex", stage.vertices), lit, marks.vertices ?? {});
    const arcs = laid(run.layer("arc", stage.arcs), run.layer("lit-arc"), marks.arcs ?? {});
    canvas.restyle({
      vertices: laid(vertices, pointed(lights.vertices)),
      arcs: laid(arcs, pointed(lights.arcs)),
      notes: { ...run.layer("note"), ...marks.notes },
    });
  }

  /** Keep these vertices in view, or with null those that the step is about. */
  follow(vertices) {
    const subject = vertices ?? this.run.subject();
    // A view that the reader has dragged stays for as long as the subject does.
    const signature = `${this.run.index} ${subject}`;
    if (signature !== this.#followed) this.canvas.follow(subject);
    this.#followed = signature;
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
        const from = canvas.vertices.get(value);
        const to = canvas.vertices.get(item);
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
    if (format === "png") return canvas.toPNG(sentence);
    return new Blob([canvas.toSVG(sentence)], { type: "image/svg+xml" });
  }
}
