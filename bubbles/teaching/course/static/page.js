// The offline page of a course.

import "../../../drawing/canvas/canvas.js";
import "../../player/static/player.js";
import "../../exercises/static/exercise.js";
import "./course.js";

export default function (lessons) {
  const course = document.body.appendChild(document.createElement("bubble-course"));
  const heading = document.title;
  course.addEventListener("stop", ({ detail }) => (document.title = `${detail} · ${heading}`));
  course.addEventListener("sheet", ({ detail }) => {
    const lesson = lessons.findIndex(({ slug }) => slug === detail.lesson);
    const stop = lessons[lesson].stops.find(({ slug }) => slug === detail.stop);
    window.open(`sheets/lesson-${lesson + 1}-stop-${stop.number}.html`);
  });
  course.addEventListener("notes", () => window.open("notes.html"));
  course.load(lessons, { heading, canEmbed: true });
  if (window === window.top) course.focus();
}
