// The offline page of a course.

import "../../drawing/canvas/canvas.js";
import "../../drawing/player/static/player.js";
import "./course.js";

export default function (lessons) {
  const course = document.body.appendChild(document.createElement("bubble-course"));
  const heading = document.title;
  course.addEventListener("stop", ({ detail }) => (document.title = `${detail} · ${heading}`));
  course.load(lessons, { heading, canEmbed: true });
}
