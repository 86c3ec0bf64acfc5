// The top row of a course: its lessons, the stops of the present one, and the ways on.

import { button, html } from "../../player/static/dom.js";
import { neighbour } from "./place.js";

export class Navigation {
  #lesson = null;

  /** `tools` are the host's own controls. */
  constructor(course, lessons, heading, tools) {
    this.lessons = lessons;
    this.tabs = lessons.map((lesson) =>
      button(lesson.title, () => course.go({ lesson, stop: lesson.stops[0] }), {
        lang: lesson.language,
      }),
    );
    const pickStop = () =>
      course.go({ lesson: this.#lesson, stop: this.#lesson.stops[this.stops.selectedIndex] });
    this.stops = html("select", { "aria-label": "Stop", onchange: pickStop });
    this.back = button("Back", () => course.turn(-1));
    this.onward = button("Continue", () => course.turn(1), { class: "primary" });
    const title = "Fill the screen (F)";
    this.present = button("Present", () => course.togglePresenting(), { title });
    this.element = html(
      "nav",
      { "aria-label": "Course" },
      html("h1", {}, heading),
      html("div.lessons", {}, ...(lessons.length > 1 ? this.tabs : [])),
      html("div.tools", {}, ...tools, this.present),
      html("div.ways", {}, this.stops, this.back, this.onward),
    );
  }

  show(place) {
    const { lesson, stop } = place;
    if (lesson !== this.#lesson) {
      const option = ({ title }, index) =>
        html("option", {}, `${index + 1} of ${lesson.stops.length} · ${title}`);
      this.stops.replaceChildren(...lesson.stops.map(option));
      this.stops.lang = lesson.language;
      this.#lesson = lesson;
    }
    this.stops.selectedIndex = lesson.stops.indexOf(stop);
    this.tabs.forEach((tab, index) => (tab.ariaPressed = this.lessons[index] === lesson));
    this.back.disabled = !neighbour(this.lessons, place, -1);
    this.onward.disabled = !neighbour(this.lessons, place, 1);
    const tab = this.tabs[this.lessons.indexOf(lesson)];
    tab.parentElement?.scrollTo(
      tab.offsetLeft + tab.offsetWidth - tab.parentElement.clientWidth,
      0,
    );
  }
}
