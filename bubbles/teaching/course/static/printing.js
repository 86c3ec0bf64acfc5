// What the browser prints in place of a stop: the notes of its lesson.

import STYLESHEET from "python:bubbles.teaching.course.notes.stylesheet";
import { html } from "../../player/static/dom.js";

const PAGE_STYLE = `
  @page { margin: 16mm }
  .printed-lesson { display: none; font-size: 11pt; line-height: 1.4 }
  @media print {
    :root, body { height: auto !important; overflow: visible !important; color-scheme: light !important; background: #fff !important }
    body > :not(.printed-lesson) { display: none !important }
    .printed-lesson { display: block }
  }`;

/** `notes` comes from `notes.py`, which escapes all of a lesson's own text. */
export function showForPrinting(notes) {
  endPrinting();
  const sheet = html("div");
  sheet.attachShadow({ mode: "open" }).innerHTML = `<style>${STYLESHEET}</style>${notes}`;
  document.body.append(html("div.printed-lesson", {}, html("style", {}, PAGE_STYLE), sheet));
}

export function endPrinting() {
  document.querySelector(".printed-lesson")?.remove();
}
