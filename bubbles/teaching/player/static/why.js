// Ask why: what a vertex's state means, the reason for it, and which steps set and change it.

import { formatNumber, joinWithOr } from "../../../drawing/static/words.js";
import { button, html } from "./dom.js";

const hasStyle = (styles, name) => styles.split(" ").includes(name);
const filled = (template, parts) => template.replace(/\{(\w+)\}/g, (_, name) => parts[name]);

/** Search on from a vertex until walls stop it. The story's probe says which styles are walls. */
function probed(run, start) {
  const { walls, goal } = run.probe;
  const styles = run.layer("arc");
  const arcs = run.stage.scene.arcs.filter(
    ({ tail, head }) => styles[`${tail}>${head}`] !== "hidden",
  );
  const cameFrom = new Map([[start, null]]);
  const found = { walls: new Map(), arcs: [], path: [] };
  for (const vertex of cameFrom.keys()) {
    for (const { head } of vertex === goal ? [] : arcs.filter(({ tail }) => tail === vertex)) {
      const wall = walls.find(([style]) => hasStyle(run.styleOf(head), style));
      found.arcs.push(`${vertex}>${head}`);
      if (wall) found.walls.set(head, wall[1]);
      else if (!cameFrom.has(head)) cameFrom.set(head, vertex);
    }
  }
  for (let at = goal; cameFrom.has(at); at = cameFrom.get(at)) found.path.unshift(at);
  return found;
}

export class Why {
  /** The pane and the vertex that were asked about. */
  subject = null;

  constructor(player) {
    this.player = player;
    this.text = html("div");
    this.back = button("", () => this.#go(-1));
    this.onward = button("", () => this.#go(1));
    const close = button("×", () => player.ask(null), { class: "close", "aria-label": "Close" });
    const actions = html("p.actions", {}, this.back, this.onward);
    const attributes = { "aria-label": "Why", "aria-live": "polite", hidden: true };
    this.element = html("section.card.why", attributes, close, this.text, actions);
  }

  /** Bring the card up to date, and return the marks for the picture. */
  draw() {
    const { pane, vertex } = this.subject ?? {};
    const name = pane?.run.stage.names[vertex];
    this.element.hidden = name === undefined;
    if (this.element.hidden) return {};
    const { run } = pane;
    const styles = run.styleOf(vertex);
    const meaning = styles
      .split(" ")
      .map((style) => run.meanings[style])
      .findLast(Boolean);
    const marks = { vertices: { [vertex]: "asked" }, arcs: {} };
    const reason =
      run.probe && hasStyle(styles, run.probe.style)
        ? this.#cutOff(run, vertex, marks)
        : (run.value("reason", vertex) ?? run.value("usual-reason", 0));
    const terms = new Set();
    const linked = (text) => this.player.glossary.linked(text, terms);
    const lines = [html("p", {}, html("b", {}, name), ...linked(meaning ? ` ${meaning}` : ""))];
    if (reason) lines.push(html("p", {}, ...linked(reason)));
    const since = run.changeOf(vertex, -1);
    const until = run.changeOf(vertex, 1);
    if (since !== null) {
      lines.push(
        html("p.quiet", {}, `Since step ${formatNumber(since)}: ${run.sentenceAt(since)}`),
      );
    }
    this.text.replaceChildren(...lines);
    this.back.hidden = since === null || since === this.player.index;
    this.back.textContent = `Back to step ${formatNumber(since ?? 0)}`;
    this.onward.disabled = until === null;
    this.onward.textContent = until === null ? "It changes no more" : "Run until it changes";
    return marks;
  }

  #cutOff(run, vertex, marks) {
    const { probe, stage } = run;
    const { walls, arcs, path } = probed(run, vertex);
    for (const arc of arcs) marks.arcs[arc] = "probed";
    for (const wall of walls.keys()) marks.vertices[wall] = "wall";
    const parts = {
      vertex: stage.names[vertex],
      goal: stage.names[probe.goal],
      walls: joinWithOr([...walls].map(([wall, state]) => `${stage.names[wall]} (${state})`)),
      path: path.map((each) => stage.names[each]).join(" → "),
    };
    if (path.length) return filled(probe.escaped, parts);
    return filled(walls.size ? `${probe.cut_off} ${probe.release}` : probe.dead_end, parts);
  }

  #go(direction) {
    this.player.jump(this.subject.pane.run.changeOf(this.subject.vertex, direction));
  }
}
