// One student's work on one exercise: what is picked, and what has been said about it.

import { markAll, markCollection, markOne, markSet, numberOf } from "./marking.js";

const RESULTS = ["right", "wrong", "mended", "shown"];

const isArc = (place) => typeof place === "string";

export class Attempt {
  picked = new Set();
  /** The numbers of the sets that are collected so far. */
  found = new Set();
  /** The first end of an arc to add, while the second is awaited. */
  tail = null;
  /** The latest verdict, until the answer changes. */
  verdict = null;
  showsSolution = false;
  /** "", or how it has gone: "right" at once, "wrong", "mended" after that, or the answer "shown". */
  result = "";
  /** Whether the verdict is on the whole answer. */
  #isJudged = false;

  constructor(exercise) {
    this.exercise = exercise;
    this.response = exercise.response;
    this.groups = [...new Set(this.response.options.map(({ group }) => group))];
    [this.group] = this.groups;
  }

  /** The work so far, as JSON data. */
  toKept() {
    const { group, result, showsSolution } = this;
    const picked = [...this.picked].map((option) => this.response.options.indexOf(option));
    return {
      group,
      picked,
      found: [...this.found],
      isJudged: this.#isJudged,
      showsSolution,
      result,
    };
  }

  /** Take up kept work. It may come from a file, so what does not fit is passed over. */
  restore(work) {
    const listOf = (value) => (Array.isArray(value) ? value.filter(Number.isInteger) : []);
    const { options, wanted = {} } = this.response;
    if (this.groups.includes(work.group)) this.group = work.group;
    this.picked = new Set(
      listOf(work.picked)
        .map((place) => options[place])
        .filter(Boolean),
    );
    this.found = new Set(listOf(work.found).filter((number) => number in wanted));
    if (work.showsSolution) this.showSolution();
    else if (work.isJudged && (this.picked.size || this.response.form !== "one")) this.check();
    this.result = RESULTS.includes(work.result) ? work.result : "";
  }

  get offered() {
    return this.response.options.filter(({ group }) => group === this.group);
  }

  chooseGroup(group) {
    this.#forgetVerdict();
    this.picked.clear();
    Object.assign(this, { group, tail: null });
  }

  /** An answer of one option is marked at once. */
  pick(option) {
    this.#forgetVerdict();
    this.tail = null;
    if (this.response.form === "one") {
      this.picked = new Set([option]);
      this.check();
    } else if (!this.picked.delete(option)) {
      this.picked.add(option);
    }
  }

  /** A click in the picture. Two vertices in turn stand for the arc between them. */
  point({ vertex, arc }) {
    const at = (place) => this.offered.find((option) => option.place === place);
    const option = arc ? at(arc.join(">")) : (at(vertex ?? "") ?? at(`${this.tail}>${vertex}`));
    if (option) return this.pick(option);
    if (!this.offered.some(({ place }) => isArc(place))) return;
    this.tail = vertex === this.tail ? null : vertex;
  }

  check() {
    this.#forgetVerdict();
    const { response, picked, found } = this;
    if (response.form === "one") this.verdict = markOne([...picked][0]);
    else if (response.form === "all") this.verdict = markAll(response, picked);
    else this.verdict = markCollection(response, found);
    this.#isJudged = true;
    if (!this.verdict.isRight) this.result ||= "wrong";
    else if (this.result === "wrong") this.result = "mended";
    else this.result ||= "right";
  }

  add() {
    this.#forgetVerdict();
    const number = numberOf(this.response, this.picked);
    this.verdict = markSet(this.response, number, this.found);
    if (!(number in this.response.wanted)) {
      // With nothing picked, it was only a slip of the hand.
      if (number) this.result ||= "wrong";
      return;
    }
    this.found.add(number);
    this.picked.clear();
  }

  showSolution() {
    const [headline, ...reasons] = this.exercise.solution;
    this.picked.clear();
    this.verdict = { isRight: null, headline, reasons };
    this.showsSolution = true;
    if (this.result === "" || this.result === "wrong") this.result = "shown";
  }

  /** How an option stands: "", "picked", or once marked "right", "wrong" or "missed". */
  standing(option) {
    const isPicked = this.picked.has(option);
    const { form } = this.response;
    if (!this.verdict || this.showsSolution || form === "collect") return isPicked ? "picked" : "";
    if (isPicked) return option.isRight ? "right" : "wrong";
    return option.isRight && form === "all" ? "missed" : "";
  }

  /** What the canvas's `restyle` takes. */
  marks() {
    if (this.showsSolution) return this.exercise.solutionMarks;
    if (this.tail === null && this.response.form === "one") return [...this.picked][0]?.marks ?? {};
    const marks = { vertices: {}, arcs: {}, notes: {} };
    for (const option of this.response.form === "one" ? [] : this.offered) {
      const standing = this.standing(option);
      const { place } = option;
      if (!standing || place === null) continue;
      (isArc(place) ? marks.arcs : marks.vertices)[place] = standing;
      if (standing !== "picked" && !isArc(place)) marks.notes[place] = standing;
    }
    if (this.tail !== null) marks.vertices[this.tail] = "picked";
    return marks;
  }

  #forgetVerdict() {
    this.verdict = null;
    this.showsSolution = false;
    this.#isJudged = false;
  }
}
