// <bubble-exercise>: sets the exercises that `Exercise.to_json` writes, one after another, and
// marks them. The work is kept in the browser, and no server is called. It needs <bubble-canvas>.

import STYLESHEET from "python:bubbles.teaching.exercises.page.stylesheet";
import { button, html } from "../../player/static/dom.js";
import { Glossary } from "../../player/static/glossary.js";
import { Code } from "../../player/static/panels.js";
import { Attempt } from "./attempt.js";
import { forget, keep, kept, keyOf } from "./kept.js";

const SIGNS = { right: "✓", wrong: "✗", missed: "!" };

function figure({ caption, scene }) {
  const canvas = html("bubble-canvas", { label: caption, inert: true });
  canvas.show(scene);
  return html("figure", {}, html("figcaption", {}, caption), canvas);
}

class BubbleExercise extends HTMLElement {
  index = 0;
  #attempts = [];
  #parts = null;
  #glossary = new Glossary();

  constructor() {
    super();
    this.attachShadow({ mode: "open" });
  }

  /** It opens at the exercise that was last on show. */
  load(exercises) {
    this.#attempts = exercises.map((exercise) => new Attempt(exercise));
    const works = exercises.map((exercise) => kept(keyOf(exercise)));
    works.forEach((work, index) => work && this.#attempts[index].restore(work));
    this.#open(
      Math.max(
        0,
        works.findIndex((work) => work?.isOnShow),
      ),
    );
  }

  #keep(isOnShow = true) {
    keep(keyOf(this.#attempt.exercise), { ...this.#attempt.toKept(), isOnShow });
  }

  #clear() {
    const exercises = this.#attempts.map(({ exercise }) => exercise);
    exercises.map(keyOf).forEach(forget);
    this.load(exercises);
    this.shadowRoot.querySelector(".options button").focus();
  }

  get #attempt() {
    return this.#attempts[this.index];
  }

  #open(index) {
    this.index = index;
    const { exercise } = this.#attempt;
    const canvas = html("bubble-canvas.answer", {
      label: exercise.title,
      onpick: ({ detail }) => this.#change((attempt) => attempt.point(detail)),
      ontheme: ({ detail }) => this.setAttribute("theme", detail),
    });
    const parts = {
      canvas,
      groups: html("div.actions", { role: "group", "aria-label": "What to do" }),
      options: html("div.options", { role: "group", "aria-label": "Your answer" }),
      found: html("ul.found", { "aria-label": "Bubbles found" }),
      verdict: html("div.verdict", { role: "status" }),
      score: html("span.quiet"),
      clear: button("Clear", () => this.#clear(), {
        title: "Forget the answers to these exercises",
      }),
    };
    this.#parts = parts;
    const work = html(
      "div.work",
      {},
      html("h2", {}, exercise.title),
      html("p", {}, ...this.#glossary.linked(exercise.task)),
      html("p.quiet", {}, exercise.instruction),
      parts.groups,
      parts.options,
      this.#actions(),
      parts.found,
      parts.verdict,
    );
    const given = exercise.figures.length && html("div.given", {}, ...exercise.figures.map(figure));
    const description = html("p.spoken", {}, exercise.description);
    const code = exercise.code.length && new Code(exercise).element;
    const pictures = html(
      "div.pictures",
      {},
      given,
      html("div.task", {}, canvas, description, code),
    );
    const side = html("div.beside", {}, work, this.#footer());
    this.shadowRoot.replaceChildren(
      html("style", {}, STYLESHEET),
      html("div.exercise", {}, pictures, side),
    );
    canvas.show(exercise.scene);
    this.#offer();
  }

  #actions() {
    const action = (label, method, attributes) =>
      button(label, () => this.#change((attempt) => attempt[method]()), attributes);
    const primary = { class: "primary" };
    const byForm = {
      all: [action("Check", "check", primary)],
      one: [],
      collect: [action("Add this bubble", "add", primary), action("That is all", "check")],
    };
    const actions = byForm[this.#attempt.response.form];
    return html("p.actions", {}, ...actions, action("Show the answer", "showSolution"));
  }

  #footer() {
    const count = this.#attempts.length;
    const go = (label, step) =>
      button(label, () => {
        this.#keep(false);
        this.#open((this.index + step) % count);
        this.#keep();
        this.shadowRoot.querySelector(".foot button:last-child").focus();
      });
    const ways = [this.index > 0 && go("Previous", -1), count > 1 && go("Another", 1)];
    return html("p.actions.foot", {}, this.#parts.score, this.#parts.clear, ...ways);
  }

  /** Make the buttons for the options of the chosen group. */
  #offer() {
    const attempt = this.#attempt;
    const { groups, options } = this.#parts;
    const group = (name) =>
      button(name, () => {
        attempt.chooseGroup(name);
        this.#keep();
        this.#offer();
      });
    if (attempt.groups.length < 2) groups.hidden = true;
    else if (!groups.children.length) groups.append(...attempt.groups.map(group));
    const pick = (option) => () => this.#change(() => attempt.pick(option));
    options.replaceChildren(...attempt.offered.map((option) => button(option.label, pick(option))));
    this.#draw();
  }

  #change(action) {
    action(this.#attempt);
    this.#keep();
    this.#draw();
    this.#parts.verdict.scrollIntoView({ block: "nearest" });
  }

  #draw() {
    const attempt = this.#attempt;
    const { canvas, groups, options, found, verdict } = this.#parts;
    for (const each of groups.children) each.ariaPressed = each.textContent === attempt.group;
    attempt.offered.forEach((option, place) => {
      const each = options.children[place];
      const standing = attempt.standing(option);
      each.ariaPressed = attempt.picked.has(option);
      Object.assign(each.dataset, { standing, sign: SIGNS[standing] ?? "" });
    });
    const { wanted } = attempt.response;
    found.replaceChildren(...[...attempt.found].map((number) => html("li", {}, wanted[number])));
    const { isRight, headline, reasons = [] } = attempt.verdict ?? {};
    verdict.dataset.right = isRight;
    verdict.replaceChildren(
      ...(headline ? [html("p", {}, html("b", {}, headline))] : []),
      ...reasons.map((reason) => html("p", {}, reason)),
    );
    canvas.restyle(attempt.marks());
    this.#drawScore();
  }

  #drawScore() {
    const { seed } = this.#attempt.exercise;
    const tried = this.#attempts.filter(({ result }) => result);
    const right = tried.filter(({ result }) => result === "right");
    const words = [`${this.index + 1} of ${this.#attempts.length}`];
    if (seed !== null) words.push(`seed ${seed}`);
    if (tried.length) words.push(`score ${right.length}`);
    this.#parts.score.textContent = words.join(" · ");
    this.#parts.clear.hidden = !tried.length;
  }
}

if (!customElements.get("bubble-exercise"))
  customElements.define("bubble-exercise", BubbleExercise);
