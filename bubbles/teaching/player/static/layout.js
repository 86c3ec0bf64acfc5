// Puts the parts together, for one run or for a broken run beside the true one.
//
// The picture, the sentence and the controls are always in view together. Where the other parts
// do not fit beside them, they go below, to be reached by scrolling.

import { formatNumber } from "../../../drawing/static/words.js";
import { Diagram } from "./diagram.js";
import { button, html } from "./dom.js";
import { Pane } from "./pane.js";
import { Code, Rows } from "./panels.js";
import { Plot } from "./plot.js";

const WIDE_PICTURE = 2.2;
// A sentence with long names takes the largest of these sizes at which it fits.
const SENTENCE_SIZES = [1, 0.85, 0.72];
const COST_NOTHING = "On this graph it happens to do no harm.";
const COST_UNKNOWN = "The trace is cut too soon to tell whether it does harm.";
// In pixels: the widths that hold two columns and three, and the height that holds panels.
const TWO_COLUMNS = 820;
const THREE_COLUMNS = 1080;
const ROOM_FOR_PANELS = 440;

/** How much room there is: "wide", "medium", "narrow" or "low". */
function roomIn(width, height) {
  if (width < TWO_COLUMNS && height > 0.7 * width) return "narrow";
  if (height < ROOM_FOR_PANELS) return "low";
  if (width < TWO_COLUMNS || (width < THREE_COLUMNS && height > width)) return "narrow";
  return width < THREE_COLUMNS ? "medium" : "wide";
}

function panelView(run, panel) {
  if (panel.kind === "plot") return new Plot([run], panel);
  return panel.kind === "diagram" ? new Diagram(run, panel) : new Rows(run, panel);
}

/** Whether some stage is so flat that two panes fit better one above the other. */
function isWide(run) {
  const extent = (vertices, axis) => {
    const places = vertices.map((vertex) => vertex[axis] ?? 0);
    return Math.max(...places) - Math.min(...places) + 90;
  };
  return run.stages.some(
    ({ scene: { vertices } }) => extent(vertices, "x") > WIDE_PICTURE * extent(vertices, "y"),
  );
}

export class Layout {
  /** Everything with a `draw()`, but for the panes. */
  views = [];
  below = html("div.below");
  #text = html("div.column.text");
  #side = html("div.column.side");
  /** What can move, each with its `element`, its `kind`, its `home`, and a panel's `name`. */
  #parts = [];
  #code = null;
  #excerpt = {};
  #room = null;
  #shown = [];

  constructor(player, { runs, notices, parting, cost, isCut }, cards) {
    const compares = runs.length > 1;
    const headings = compares ? ["The true algorithm", `Broken: ${runs[1].title}`] : [""];
    const onPick = (pane, vertex) => player.pick(vertex, pane);
    this.runs = runs;
    this.glossary = player.glossary;
    this.panes = runs.map((run, at) => new Pane(run, headings[at], [at, runs.length], onPick));
    this.sentences = runs.map(() => html("p"));
    const pictures = compares
      ? this.#two(cards, this.#verdict(player, parting, cost, isCut))
      : this.#one(cards);
    this.narration = html("div.narration", { role: "status", tabindex: 0 }, ...this.sentences);
    this.elements = [
      notices.length > 0 && html("p.notice", {}, notices.join(" ")),
      html("div.columns", {}, pictures, this.#text, this.#side),
      this.narration,
    ].filter(Boolean);
  }

  /** Show only these `panels` and `lines`. Where one is missing, show all of that kind. */
  showOnly(excerpt) {
    this.#excerpt = excerpt;
    this.#code.showOnly(excerpt.lines);
    this.#room = null;
  }

  /** Put each part where it fits in a player of this size, and say how much room there is. */
  arrange(width, height) {
    const room = roomIn(width, height);
    if (room === this.#room) return room;
    this.#room = room;
    const { panels } = this.#excerpt;
    for (const part of this.#parts) {
      if (part.name) part.element.hidden = Boolean(panels) && !panels.includes(part.name);
      this.#placeOf(part, room).append(part.element);
    }
    this.#side.hidden = [...this.#side.children].every(({ hidden }) => hidden);
    return room;
  }

  draw(index) {
    this.runs.forEach((run, number) => {
      const ended = index > run.index ? `Ended at step ${formatNumber(run.index)}. ` : "";
      const lead = this.runs.length > 1 && html("b", {}, ["True: ", "Broken: "][number]);
      const sentence = ended + run.sentenceAt(run.index);
      // An unchanged sentence keeps its elements, so that a term in it keeps the focus.
      if (sentence === this.#shown[number]) return;
      this.#shown[number] = sentence;
      const parts = [lead, html("span", {}, ...this.glossary.linked(sentence))];
      this.sentences[number].replaceChildren(...parts.filter(Boolean));
    });
    for (const view of this.views) view.draw();
  }

  /** Scroll the views, and fit the sentence. It comes after all drawing, so that the page is laid out only once. */
  settle() {
    for (const view of this.views) view.settle?.();
    const { narration } = this;
    for (const share of SENTENCE_SIZES) {
      narration.style.setProperty("--shrunk", share);
      if (narration.scrollHeight <= narration.clientHeight) break;
    }
  }

  #placeOf({ kind, home }, room) {
    if (kind === "card") return home;
    if (room === "narrow") return this.below;
    if (room === "low") return kind === "code" && this.runs.length === 1 ? home : this.below;
    // An excerpt is short, so its panels fit under its lines, and the picture gets their column.
    const isShort = this.#excerpt.lines && this.#excerpt.panels;
    return home === this.#side && (room === "medium" || isShort) ? this.#text : home;
  }

  #addCards(cards) {
    for (const element of cards) this.#parts.push({ element, kind: "card", home: this.#text });
  }

  #addCode(run) {
    this.#code = new Code(run);
    this.views.push(this.#code);
    this.#parts.push({ element: this.#code.element, kind: "code", home: this.#text });
  }

  #addPanel(view, { name }, home) {
    this.views.push(view);
    this.#parts.push({ element: view.element, kind: "panel", home, name });
  }

  #one(cards) {
    const [run] = this.runs;
    const graph = html("div.column.graph", {}, this.panes[0].element);
    const homes = { graph, code: this.#text, side: this.#side };
    this.#addCode(run);
    this.#addCards(cards);
    for (const panel of run.panels)
      this.#addPanel(panelView(run, panel), panel, homes[panel.place]);
    return graph;
  }

  #two(cards, verdict) {
    const broken = this.runs[1];
    const compared = broken.panels.filter((panel) => panel.compared);
    const halves = this.panes.map(({ element }) => html("div.half", {}, element));
    this.#parts.push({ element: verdict, kind: "verdict", home: this.#text });
    this.#addCards(cards);
    this.#addCode(broken);
    for (const panel of compared) {
      if (panel.kind === "plot") {
        this.#addPanel(new Plot(this.runs, panel), panel, this.#text);
        continue;
      }
      this.runs.forEach((run, number) => {
        const title = `${panel.title}: ${["true", "broken"][number]} run`;
        this.#addPanel(panelView(run, { ...panel, title }), panel, halves[number]);
      });
    }
    return html(`div.halves.${isWide(broken) ? "stacked" : "abreast"}`, {}, ...halves);
  }

  #verdict(player, parting, cost, isCut) {
    const text = cost || (isCut ? COST_UNKNOWN : COST_NOTHING);
    const go = () => player.jump(parting);
    const part = parting !== null && button(`They part at step ${formatNumber(parting)}`, go);
    this.example = button("Open a graph where it does", () => player.request("example"));
    this.example.hidden = true;
    const actions = html("p.actions", {}, part, !cost && this.example);
    return html("section.card.verdict", { "aria-label": "Cost" }, html("p", {}, text), actions);
  }
}
