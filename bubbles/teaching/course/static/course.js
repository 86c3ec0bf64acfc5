// <bubble-course>: shows the lessons that `page.py` writes, one stop at a time, and keeps the
// stop and the step in the address. It needs <bubble-canvas>, <bubble-player> and <bubble-exercise>.
//
// Events: "stop" gives the title of the stop on show. "try" and "sheet" give {lesson, stop}, by
// their slugs, when the reader wants that stop's run on a page of the app, or its exercises on paper.
// "notes" asks for the whole course as one article.

import STYLESHEET from "python:bubbles.teaching.course.page.stylesheet";
import { pushAddress, replaceAddress } from "../../player/static/address.js";
import { button, html } from "../../player/static/dom.js";
import { Glossary } from "../../player/static/glossary.js";
import { Gallery } from "./gallery.js";
import { Navigation } from "./navigation.js";
import { hashOf, neighbour, placeIn } from "./place.js";
import { endPrinting, prepareForPrinting, showForPrinting } from "./printing.js";
import { Progress, markSeen } from "./progress.js";
import { proseElements } from "./prose.js";

const TURNING_KEYS = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 };
const USES_KEYS = "input, textarea, select, [contenteditable], [role=dialog], dialog";
const TRY_IT = "Open this run on the algorithm's own page, where the graph can be changed";
const SHEET = "These exercises as a page to print, with the answers apart";
const NOTES = "The whole course as one article, to read or print";
const WHOLE = "Show every panel, and all of the pseudo-code";
const UNKNOWN_PLACE = "The address names a stop that this course does not have.";

class BubbleCourse extends HTMLElement {
  #lessons = [];
  #host = {};
  #place = null;
  #navigation = null;
  #page = html("main", { tabindex: -1 });
  #gallery = null;
  #player = null;
  #exercise = null;
  #listening = null;
  /** The page that holds the course. Addresses of any other are not its own. */
  #path = "";
  #resizes = new ResizeObserver(() => requestAnimationFrame(() => this.#gallery?.arrange()));

  constructor() {
    super();
    this.attachShadow({ mode: "open" });
  }

  connectedCallback() {
    this.#listening = new AbortController();
    const listen = (target, type, handler) =>
      target.addEventListener(type, (event) => this.#place && handler(event), this.#listening);
    listen(window, "popstate", () => location.pathname === this.#path && this.#followAddress());
    listen(window, "beforeprint", () => showForPrinting(this.#place.lesson));
    listen(window, "afterprint", endPrinting);
    listen(document, "keydown", (event) => this.#onKey(event));
    listen(
      document,
      "fullscreenchange",
      () => document.fullscreenElement || this.#setPresenting(false),
    );
    this.#resizes.observe(this);
  }

  disconnectedCallback() {
    this.#listening.abort();
    this.#resizes.disconnect();
    endPrinting();
  }

  /**
   * Show the stop that the address names. `host` has a `heading`, and may have `tools` for the top
   * row, the algorithms that are `triable` in it, and `canEmbed` if its pages work inside a frame.
   */
  load(lessons, host) {
    this.#lessons = lessons;
    for (const lesson of lessons) prepareForPrinting(lesson);
    this.#host = host;
    this.#path = location.pathname;
    const progress = new Progress(lessons, () => this.#exercise?.load(this.#place.stop.exercises));
    const tools = [
      ...(host.tools ?? []),
      button("Notes", () => this.dispatchEvent(new CustomEvent("notes")), { title: NOTES }),
      button("Progress", () => progress.open(), { title: "Your score in each lesson" }),
    ];
    this.#navigation = new Navigation(this, lessons, host.heading, tools);
    const parts = [this.#navigation.element, this.#page, progress.element];
    const frame = html("div.course", { lang: "en" }, ...parts);
    this.shadowRoot.replaceChildren(html("style", {}, STYLESHEET), frame);
    this.#followAddress();
  }

  /** Go to a stop, so that the browser's Back returns to this one. */
  go({ lesson, stop }) {
    const place = { lesson, stop, step: null, isKnown: true };
    pushAddress(this.#addressOf(place));
    this.#show(place);
    // Whoever came by the mouse or by the list means the next key for the stop.
    if (!this.shadowRoot.activeElement?.matches("button:enabled:focus-visible")) this.focus();
  }

  /** Go to a lesson's first stop. One that is on show stays at its stop, as when it is edited. */
  goToLesson(lesson) {
    if (lesson !== this.#place.lesson) this.go({ lesson, stop: lesson.stops[0] });
  }

  turn(direction) {
    const place = neighbour(this.#lessons, this.#place, direction);
    if (place) this.go(place);
  }

  focus() {
    if (this.#player) this.#player.focus();
    else this.#page.focus({ preventScroll: true });
  }

  get presenting() {
    return this.hasAttribute("presenting");
  }

  /** Where the browser refuses the full screen, the course still fills the window. */
  togglePresenting() {
    this.#setPresenting(!this.presenting);
    if (this.presenting) this.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement) document.exitFullscreen();
    this.focus();
  }

  #setPresenting(presenting) {
    this.toggleAttribute("presenting", presenting);
    this.#navigation.present.ariaPressed = presenting;
    this.#player?.enlarge(presenting);
  }

  #addressOf(place) {
    return new URL(hashOf(place), location.href.replace(/[?#].*/su, "")).href;
  }

  #followAddress() {
    this.#show(placeIn(location.hash, this.#lessons));
  }

  #show(place) {
    const { lesson, stop } = place;
    this.#place = place;
    this.#gallery = stop.pictures.length ? new Gallery(stop.pictures) : null;
    this.#player = stop.run ? html("bubble-player") : null;
    this.#exercise = stop.exercises.length ? html("bubble-exercise") : null;
    const shown = this.#player ?? this.#exercise ?? this.#gallery?.element;
    const glossary = new Glossary(lesson.paper, lesson.terms);
    this.toggleAttribute("embedded", Boolean(place.isEmbedded && shown));
    this.#page.className = this.#gallery ? "still" : shown ? "acting" : "plain";
    this.#page.replaceChildren(this.#guide(glossary), shown ?? "");
    this.#navigation.show(place);
    this.#gallery?.arrange();
    this.#exercise?.load(stop.exercises);
    if (this.#player) this.#startRun(glossary);
    markSeen(lesson, stop);
    this.dispatchEvent(new CustomEvent("stop", { detail: stop.title }));
  }

  #guide(glossary) {
    const { lesson, stop, isKnown } = this.#place;
    const light = (lights) => (this.#gallery ?? this.#player).light(lights);
    const detail = { lesson: lesson.slug, stop: stop.slug };
    const request = (label, type, title) =>
      button(label, () => this.dispatchEvent(new CustomEvent(type, { detail })), { title });
    return html(
      "article",
      { "aria-label": "Text", tabindex: 0 },
      !isKnown && html("p.warning", { role: "alert" }, UNKNOWN_PLACE),
      html("h2", { lang: lesson.language }, stop.title),
      html("div.prose", { lang: lesson.language }, ...proseElements(stop.text, glossary, light)),
      lesson.credit && html("cite", { title: lesson.credit }, lesson.credit),
      html(
        "div.actions",
        {},
        this.#host.triable?.includes(stop.run?.algorithm) && request("Try it", "try", TRY_IT),
        stop.run && this.#wholeRunSwitch(stop.run.excerpt),
        stop.exercises.length > 0 && request("Sheet to print", "sheet", SHEET),
      ),
    );
  }

  #wholeRunSwitch(excerpt) {
    if (!excerpt.panels && !excerpt.lines) return null;
    const toggle = ({ currentTarget: control }) => {
      const showsAll = control.ariaPressed !== "true";
      control.ariaPressed = showsAll;
      this.#player.showOnly(showsAll ? {} : excerpt);
    };
    return button("Show all", toggle, { title: WHOLE, "aria-pressed": "false" });
  }

  #startRun(glossary) {
    const player = this.#player;
    const place = this.#place;
    const { show, cue, excerpt } = place.stop.run;
    const step = place.step ?? cue.step;
    player.load(show, glossary);
    player.showOnly(excerpt);
    player.enlarge(this.presenting);
    player.cue({ ...cue, step, ask: step === cue.step ? cue.ask : null });
    const linkTo = (isEmbedded) => this.#addressOf({ ...place, isEmbedded, step: "" });
    const link = { address: linkTo(false), embedded: this.#host.canEmbed && linkTo(true) };
    player.offer({ link, canPresent: false });
    player.addEventListener("step", () => {
      const address = this.#addressOf({ ...place, step: player.index });
      replaceAddress(address, () => player.isConnected && location.pathname === this.#path);
    });
    player.addEventListener("present", (event) => {
      event.preventDefault();
      this.togglePresenting();
    });
  }

  /** On a still, the keys of a presenter's remote turn the page. In a run they are the player's. */
  #onKey(event) {
    const [target] = event.composedPath();
    if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
    if (target.closest?.(USES_KEYS)) return;
    // A letter must not act from afar (WCAG 2.1.4). A presenter's remote sends none.
    if (event.key.length === 1 && !event.composedPath().includes(this)) return;
    const turns = !this.#player && !this.#place.stop.exercises.length && !this.#place.isEmbedded;
    if (event.key === "Escape" && this.presenting) this.togglePresenting();
    else if (event.key.toLowerCase() === "f" && !event.composedPath().includes(this.#player))
      this.togglePresenting();
    else if (turns && event.key in TURNING_KEYS) this.turn(TURNING_KEYS[event.key]);
    else return;
    event.preventDefault();
  }
}

customElements.define("bubble-course", BubbleCourse);
