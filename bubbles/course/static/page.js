// The offline page of a course.

import "../../drawing/canvas/canvas.js";
import "../../drawing/player/static/player.js";
import "../../exercises/static/exercise.js";
import "./course.js";

export default function (lessons) {
  const course = document.body.appendChild(document.createElement("bubble-course"));
  const heading = document.title;
  course.addEventListener("stop", ({ detail }) => (document.title = `${detail} · ${heading}`));
  course.addEventListener("sheet", ({ detail }) =>
    window.open(`sheets/${detail.lesson}/${detail.stop}.html`),
  );
  course.load(lessons, { heading, canEmbed: true });
}
