// <bubble-player>: plays what `page.py` writes. It never calls a server. What only its host can
// do, it asks for with a "request" event, whose detail is {kind, name, step}. It sends "step"
// when it has moved, and "present" before it fills the screen, which a host may cancel to do itself.

import STYLESHEET from "python:bubbles.teaching.player.page.stylesheet";
import { saveFile } from "../../../drawing/static/elements.js";
import { clamped } from "../../../drawing/static/numbers.js";
import { html } from "./dom.js";
import { Glossary } from "./glossary.js";
import { Header } from "./header.js";
import { handleKey } from "./keys.js";
import { Layout } from "./layout.js";
import { Quiz } from "./quiz.js";
import { Run } from "./run.js";
import { Timeline } from "./timeline.js";
import { Why } from "./why.js";

const STEP_MILLISECONDS = 1500;
const USUAL_FIT = 1.6;
const PRESENTING_FIT = 2.8;

class BubblePlayer extends HTMLElement {
  index = 0;
  length = 0;
  runs = [];
  glossary = null;

  #frame = null;
  #layout = null;
  #header = null;
  #timeline = null;
  #why = null;
  #quiz = null;
  #lights = null;
  #timer = null;
  #listening = null;
  #resizes = new ResizeObserver(() => requestAnimationFrame(() => this.#layout && this.#redo()));

  constructor() {
    super();
    this.attachShadow({ mode: "open" });
  }

  connectedCallback() {
    this.#listening = new AbortController();
    const listen = (type, handler) =>
      document.addEventListener(type, (event) => this.#layout && handler(event), this.#listening);
    listen("keydown", (event) => handleKey(this, event));
    listen("pointerdown", (event) => this.#header.closeMenus(event.composedPath()));
    listen("fullscreenchange", () => document.fullscreenElement || this.#setPresenting(false));
    this.#resizes.observe(this);
  }

  disconnectedCallback() {
    this.#listening.abort();
    this.#resizes.disconnect();
    this.#stop();
  }

  load(show, glossary = new Glossary(show.paper)) {
    const wasPredicting = this.predicting;
    this.#stop();
    this.glossary = glossary;
    this.runs = show.runs.map((data) => new Run(data));
    this.length = Math.max(...this.runs.map((run) => run.length));
    const hasQuiz = this.runs.length === 1 && Object.keys(this.#lead.questions).length > 0;
    this.#why = new Why(this);
    this.#quiz = new Quiz(this, this.#lead);
    this.#quiz.enabled = hasQuiz && wasPredicting;
    this.#header = new Header(this, this.#lead, hasQuiz);
    this.#timeline = new Timeline(this, this.#lead, show.parting);
    const cards = [this.#quiz.element, this.#why.element];
    this.#layout = new Layout(this, { ...show, runs: this.runs }, cards);
    const [{ canvas }] = this.#layout.panes;
    canvas.addEventListener("theme", ({ detail }) => this.setAttribute("theme", detail));
    const parts = [this.#header.element, ...this.#layout.elements, this.#timeline.element];
    const screen = html("div.screen", {}, ...parts);
    this.#frame = html("div.player", { tabindex: -1 }, screen, this.#layout.below);
    this.shadowRoot.replaceChildren(html("style", {}, STYLESHEET), this.#frame);
    this.#arrange();
    this.#setPresenting(this.presenting);
    this.seek(0);
  }

  /** See `Header.offer`. */
  offer(offers) {
    this.#header.offer(offers);
    if (this.#layout.example) this.#layout.example.hidden = !offers.tabs?.length;
  }

  /** Show only some `panels`, by name, and `lines` of the pseudo-code, by number from 1. */
  showOnly(excerpt) {
    this.#layout.showOnly(excerpt);
    this.#redo();
  }

  /** Open at a step, perhaps with a vertex asked about, or with the quiz on or off. */
  cue({ step = 0, ask = null, predict = null }) {
    if (predict !== null && predict !== this.predicting) this.toggleQuiz();
    this.jump(step);
    this.ask(ask);
  }

  request(kind, name = "") {
    this.dispatchEvent(new CustomEvent("request", { detail: { kind, name, step: this.index } }));
  }

  // Moving.

  /** Show a step, at once. */
  seek(index) {
    this.index = clamped(index, 0, this.length - 1);
    this.#quiz.open = null;
    for (const run of this.runs) run.seek(this.index);
    this.draw();
    this.dispatchEvent(new CustomEvent("step"));
  }

  /** Stop playing, and go to a step unless it is null. */
  jump(index) {
    this.#stop();
    this.seek(index ?? this.index);
  }

  next() {
    this.#stop();
    this.#advance();
  }

  previous() {
    this.jump(this.index - 1);
  }

  stepOver() {
    this.jump(Math.max(this.index + 1, this.#lead.afterCall()));
  }

  toEvent(kind, direction) {
    const run = this.#lead;
    const start = Math.min(this.index + direction, direction < 0 ? run.length - 1 : Infinity);
    this.jump(run.find(start, direction, (index) => run.event[index] === kind));
  }

  get playing() {
    return this.#timer !== null;
  }

  play() {
    this.#stop();
    const tick = () => {
      this.#timer = setTimeout(tick, STEP_MILLISECONDS / this.#timeline.speed.value);
      this.#advance();
    };
    if (this.index < this.length - 1) return tick();
    this.#timer = setTimeout(tick, STEP_MILLISECONDS / this.#timeline.speed.value);
    return this.seek(0);
  }

  toggle() {
    if (this.playing) this.jump(null);
    else this.play();
  }

  changeSpeed(notches) {
    this.#timeline.changeSpeed(notches);
  }

  // Asking and answering.

  /** A vertex was clicked: it answers the quiz if that is open, and is otherwise asked about. */
  pick(vertex, pane = this.#layout.panes.at(-1)) {
    if (!this.#quiz.open || this.#quiz.open.marked) return this.ask(vertex, pane);
    this.#quiz.pick(vertex);
    return this.draw();
  }

  ask(vertex, pane = this.#layout.panes.at(-1)) {
    if (vertex !== null) this.#stop();
    this.#why.subject = vertex === null ? null : { pane, vertex };
    this.draw();
  }

  get predicting() {
    return Boolean(this.#quiz?.enabled);
  }

  toggleQuiz() {
    this.#quiz.enabled = !this.predicting && !this.#header.predict.hidden;
    this.seek(this.index);
  }

  /** Close the topmost thing that is open. */
  dismiss() {
    if (this.#header.closeMenus()) return;
    if (this.#why.subject) this.ask(null);
    else if (this.presenting) this.togglePresenting();
  }

  // Showing.

  /** The element has no tabindex of its own, for Tab would then pass over all that it holds. */
  focus() {
    this.#frame.focus({ preventScroll: true });
  }

  scrollToPanels() {
    // The sentence and the controls stay in view, so that the panels can be stepped through.
    const { top } = this.#layout.narration.getBoundingClientRect();
    this.#frame.scrollBy(0, top - this.getBoundingClientRect().top);
  }

  get presenting() {
    return this.hasAttribute("presenting");
  }

  /** Where the browser refuses the full screen, the player still fills the window. */
  togglePresenting() {
    if (!this.dispatchEvent(new CustomEvent("present", { cancelable: true }))) return;
    this.#setPresenting(!this.presenting);
    if (this.presenting) this.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement) document.exitFullscreen();
    this.focus();
  }

  /** For a projector: small graphs grow to fill it, and the tools of a lone reader go. */
  enlarge(isLarge) {
    this.toggleAttribute("enlarged", isLarge);
    for (const { canvas } of this.#layout.panes) {
      canvas.largestFit = isLarge ? PRESENTING_FIT : USUAL_FIT;
    }
  }

  /** Light the vertices and arcs that `lights` holds for each run's index, or none with null. */
  light(lights) {
    this.#lights = lights;
    this.draw();
  }

  async savePictures(format) {
    this.#header.closeMenus();
    const { panes } = this.#layout;
    const files = panes.map((pane) => pane.picture(format));
    this.draw();
    for (const [number, file] of files.entries()) {
      const side = panes.length > 1 ? ["-true", "-broken"][number] : "";
      saveFile(`step-${this.index}${side}.${format}`, await file);
    }
  }

  draw() {
    const quizMarks = this.#quiz.draw();
    const whyMarks = this.#why.draw();
    this.#layout.draw(this.index);
    this.#header.draw();
    this.#timeline.draw();
    this.#layout.panes.forEach((pane, index) => {
      const isAsked = pane === this.#why.subject?.pane;
      const lights = this.#lights?.[index];
      pane.draw(isAsked ? whyMarks : quizMarks, lights);
      pane.follow(lights?.vertices ?? (isAsked ? [this.#why.subject.vertex] : null));
    });
    this.#layout.settle();
  }

  /** The run that the controls follow: of two, the broken one. */
  get #lead() {
    return this.runs.at(-1);
  }

  #arrange() {
    this.#frame.dataset.room = this.#layout.arrange(this.clientWidth, this.clientHeight);
  }

  #redo() {
    this.#arrange();
    this.draw();
  }

  #advance() {
    if (this.#quiz.interrupts(this.index + 1, this.playing)) {
      this.#stop();
      this.ask(null);
      this.#quiz.confirm.focus({ preventScroll: true });
      return;
    }
    if (this.index >= this.length - 2) this.#stop();
    this.seek(this.index + 1);
    for (const pane of this.#layout.panes) if (pane.run.index === this.index) pane.glide();
  }

  #stop() {
    clearTimeout(this.#timer);
    this.#timer = null;
  }

  #setPresenting(presenting) {
    this.toggleAttribute("presenting", presenting);
    this.enlarge(presenting);
    this.#header.draw();
  }
}

customElements.define("bubble-player", BubblePlayer);
