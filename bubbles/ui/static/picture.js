// A scene on the canvas, under an optional heading.

import { element } from "../../drawing/static/elements.js";
import { Answers } from "./answers.js";

function show(figure, { scene, title, hint }) {
  const [caption, canvas] = figure.children;
  caption.hidden = !title && !hint;
  caption.firstChild.textContent = title;
  caption.lastChild.textContent = hint;
  canvas.setAttribute("label", title || "Graph");
  canvas.show(scene);
}

function newFigure() {
  const caption = element("figcaption", {}, element("strong"), element("span"));
  const canvas = element("bubble-canvas");
  const figure = element("figure", { className: "card picture" }, caption, canvas);
  canvas.addEventListener("pick", ({ detail }) => {
    if (detail.vertex !== null || detail.arc) figure.send?.(detail);
  });
  figure.answers = new Answers();
  figure.preview = (content, clickTime) => {
    figure.answers.expect(clickTime);
    show(figure, content);
  };
  return figure;
}

export default async function ({ data, parentElement, setTriggerValue }) {
  await customElements.whenDefined("bubble-canvas");
  const figure = parentElement.querySelector("figure") ?? parentElement.appendChild(newFigure());
  figure.send = data.listens ? (detail) => setTriggerValue("event", detail) : null;
  figure.style.height = data.height;
  figure.answers.receive(data.heard, () => show(figure, data));
}
