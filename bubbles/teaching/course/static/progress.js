// A student's progress through a course: the stops seen, a score for each lesson, and its file.

import { saveFile } from "../../../drawing/static/elements.js";
import { forget, isStorageRefused, keep, kept, keyOf } from "../../exercises/static/kept.js";
import { button, html } from "../../player/static/dom.js";

const FORMAT = "bubble-explorer-progress";
const MOST_BYTES = 2 ** 22;
const HEADINGS = ["Lesson", "Stops seen", "Score", "Right at a later try"];
const MEANING =
  "The score counts the exercises that were right at the first try. " +
  "This is practice: it stays in this browser, and proves nothing.";
const NOT_STORED = "This browser keeps nothing for this page. Save a file before you leave.";

const stopKey = (lesson, stop) => `seen-${lesson.slug}/${stop.slug}`;
const exerciseKeys = (lesson) => lesson.stops.flatMap(({ exercises }) => exercises.map(keyOf));
const stopKeys = (lesson) => lesson.stops.map((stop) => stopKey(lesson, stop));

export const markSeen = (lesson, stop) => keep(stopKey(lesson, stop), true);

function scoreOf(lesson) {
  const results = exerciseKeys(lesson).map((key) => kept(key)?.result);
  return {
    title: lesson.title,
    stops: lesson.stops.length,
    stopsSeen: stopKeys(lesson).filter(kept).length,
    exercises: results.length,
    rightAtOnce: results.filter((result) => result === "right").length,
    rightLater: results.filter((result) => result === "mended").length,
  };
}

function rowOf({ title, stops, stopsSeen, exercises, rightAtOnce, rightLater }) {
  const marks = exercises ? [`${rightAtOnce} of ${exercises}`, `${rightLater}`] : ["–", "–"];
  const cells = [`${stopsSeen} of ${stops}`, ...marks].map((text) => html("td.figure", {}, text));
  return html("tr", {}, html("th", {}, title), ...cells);
}

async function answersIn(file) {
  try {
    const { format, answers } = JSON.parse(await file.slice(0, MOST_BYTES).text());
    return format === FORMAT && answers instanceof Object ? answers : null;
  } catch {
    return null;
  }
}

export class Progress {
  #lessons;
  #onChange;
  #rows = html("tbody");
  #message = html("p", { role: "status" });
  #clear = button("Clear", () => this.#clearOrAsk());

  /** `onChange` is called when answers have been cleared or loaded. */
  constructor(lessons, onChange) {
    this.#lessons = lessons;
    this.#onChange = onChange;
    const input = html("input", { type: "file", hidden: true, "aria-label": "File of answers" });
    input.addEventListener("change", async () => {
      await this.#load(input.files[0]);
      input.value = "";
    });
    const headings = HEADINGS.map((text, place) => html(place ? "th.figure" : "th", {}, text));
    this.element = html(
      "dialog",
      { "aria-label": "Progress" },
      html("h2", {}, "Progress"),
      html("table", {}, html("thead", {}, html("tr", {}, ...headings)), this.#rows),
      html("p", {}, MEANING),
      this.#message,
      html(
        "div.actions",
        {},
        button("Save as a file", () => this.#save()),
        button("Load a file…", () => input.click()),
        input,
        this.#clear,
        button("Close", () => this.element.close(), { autofocus: true }),
      ),
    );
  }

  open() {
    this.#draw(isStorageRefused() ? NOT_STORED : "");
    this.element.showModal();
  }

  /** Those of this course. Other courses in the same browser keep theirs. */
  get #keys() {
    return this.#lessons.flatMap((lesson) => [...stopKeys(lesson), ...exerciseKeys(lesson)]);
  }

  #draw(message) {
    this.#rows.replaceChildren(...this.#lessons.map(scoreOf).map(rowOf));
    this.#message.textContent = message;
    this.#clear.textContent = "Clear";
  }

  #save() {
    const answers = Object.fromEntries(this.#keys.filter(kept).map((key) => [key, kept(key)]));
    const content = { format: FORMAT, version: 1, lessons: this.#lessons.map(scoreOf), answers };
    const text = JSON.stringify(content, null, 1);
    saveFile("progress.json", new Blob([text], { type: "application/json" }));
  }

  async #load(file) {
    const answers = await answersIn(file);
    const keys = this.#keys.filter((key) => answers?.[key]);
    for (const key of keys) keep(key, answers[key]);
    if (!answers) this.#draw(`${file.name} is no file of saved progress.`);
    else if (!keys.length) this.#draw(`${file.name} holds nothing from this course.`);
    else this.#draw(`${file.name} is loaded.`);
    this.#onChange();
  }

  #clearOrAsk() {
    if (this.#clear.textContent === "Clear") {
      this.#clear.textContent = "Yes, clear all";
      this.#message.textContent = "This forgets every answer and every stop seen.";
      return;
    }
    this.#keys.forEach(forget);
    this.#draw("All is cleared.");
    this.#onChange();
  }
}
