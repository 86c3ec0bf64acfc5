// Predict: before a step that has a question, pause and let the user answer by picking vertices.

import { joinWithAnd } from "../../../drawing/static/words.js";
import { button, html } from "./dom.js";

const QUIZ_HINT = "Click your answer in the picture, then Check. For “none”, just Check.";

export class Quiz {
  enabled = false;
  /** The question on show: its step, prompt and answer, what is picked, and whether it is marked. */
  open = null;
  #asked = 0;
  #right = 0;

  constructor(player, run) {
    Object.assign(this, { player, run });
    this.score = html("span.quiet");
    this.prompt = html("p.prompt");
    this.reply = html("p");
    this.confirm = button("", () => this.#confirm(), { class: "primary" });
    this.skip = button("Skip", () => this.#goOn());
    const actions = html("p.actions", {}, this.confirm, this.skip, this.score);
    const attributes = { "aria-label": "Quiz", "aria-live": "polite", hidden: true };
    this.element = html("section.card.quiz", attributes, this.prompt, this.reply, actions);
  }

  /** Open the question before a step, if it has one that is not on show already. */
  interrupts(index, wasPlaying) {
    const question = this.enabled && !this.open && this.run.questions[index];
    if (question) this.open = { ...question, index, wasPlaying, picked: new Set(), marked: false };
    return Boolean(question);
  }

  pick(vertex) {
    const { picked, marked } = this.open;
    if (!marked && vertex !== null && !picked.delete(vertex)) picked.add(vertex);
  }

  /** Bring the card up to date, and return the marks for the picture. */
  draw() {
    this.element.hidden = !this.open;
    if (!this.open) return {};
    const { prompt, answer, given, picked, marked } = this.open;
    const marks = { vertices: {}, notes: {} };
    const mark = (vertex, style, note) => {
      marks.vertices[vertex] = style;
      marks.notes[vertex] = note;
    };
    for (const vertex of picked) mark(vertex, marked ? "wrong" : "asked", marked ? "no" : "picked");
    for (const vertex of marked ? answer : []) {
      const unpicked = given.includes(vertex) ? "given" : "missed";
      mark(vertex, "right", picked.has(vertex) ? "yes" : unpicked);
    }
    const linked = (text) => html("span", {}, ...this.player.glossary.linked(text));
    this.prompt.replaceChildren(linked(prompt));
    this.reply.replaceChildren(linked(this.#replyText()));
    this.confirm.textContent = marked ? "Go on" : "Check";
    this.skip.hidden = marked;
    this.score.textContent = this.#asked ? `${this.#right} of ${this.#asked} right` : "";
    return marks;
  }

  /** What the question gives away counts whether it is picked or not. */
  #isRight() {
    const { answer, given, picked } = this.open;
    const said = new Set([...picked, ...given]);
    return new Set(answer).size === said.size && answer.every((vertex) => said.has(vertex));
  }

  #replyText() {
    const { answer, picked, marked, index } = this.open;
    const named = (vertices) =>
      joinWithAnd([...vertices].map((v) => this.run.stage.names[v])) || "none";
    if (!marked) return picked.size ? `Your answer: ${named(picked)}.` : QUIZ_HINT;
    const verdict = this.#isRight() ? "Right:" : "Not quite. The answer is";
    return `${verdict} ${named(answer)}. Next step: ${this.run.sentenceAt(index)}`;
  }

  #confirm() {
    if (this.open.marked) return this.#goOn();
    this.open.marked = true;
    this.#asked += 1;
    this.#right += this.#isRight();
    return this.player.draw();
  }

  #goOn() {
    this.player.focus();
    if (this.open.wasPlaying) this.player.play();
    else this.player.next();
  }
}
