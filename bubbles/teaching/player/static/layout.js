// Puts the parts together, for one run or for a broken run beside the true one.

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
  #shown = [];

  constructor(player, { runs, notices, parting, cost, isCut }, cards) {
    const compares = runs.length > 1;
    const headings = compares ? ["The true algorithm", `Broken: ${runs[1].title}`] : [""];
    const onPick = (pane, vertex) => player.pick(vertex, pane);
    this.runs = runs;
    this.glossary = player.glossary;
    this.panes = runs.map((run, at) => new Pane(run, headings[at], [at, runs.length], onPick));
    this.sentences = runs.map(() => html("p"));
    const columns = compares
      ? this.#two(cards, this.#verdict(player, parting, cost, isCut))
      : this.#one(cards);
    this.narration = html("div.narration", { role: "status" }, ...this.sentences);
    this.elements = [
      notices.length > 0 && html("p.notice", {}, notices.join(" ")),
      html("main", {}, ...columns),
      this.narration,
    ].filter(Boolean);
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

  #add(view) {
    this.views.push(view);
    return view.element;
  }

  #one(cards) {
    const [run] = this.runs;
    const at = (place) =>
      run.panels.filter((p) => p.place === place).map((p) => this.#add(panelView(run, p)));
    const side = at("side");
    return [
      html("div.column.graph", {}, this.panes[0].element, ...at("graph")),
      html("div.column.text", {}, this.#add(new Code(run)), ...cards, ...at("code")),
      side.length > 0 && html("div.column.side", {}, ...side),
    ];
  }

  #two(cards, verdict) {
    const broken = this.runs[1];
    const compared = broken.panels.filter((panel) => panel.compared);
    const plots = compared.filter(({ kind }) => kind === "plot");
    const halves = this.panes.map(({ run, element }) => {
      const own = compared.filter((panel) => !plots.includes(panel));
      return html("div.half", {}, element, ...own.map((p) => this.#add(panelView(run, p))));
    });
    const shared = plots.map((panel) => this.#add(new Plot(this.runs, panel)));
    return [
      html(`div.halves.${isWide(broken) ? "stacked" : "abreast"}`, {}, ...halves),
      html("div.column.text", {}, verdict, ...cards, this.#add(new Code(broken)), ...shared),
    ];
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
