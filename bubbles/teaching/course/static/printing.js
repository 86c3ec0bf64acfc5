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

const notesOf = new WeakMap();

/** Printing cannot wait for the notes to be unpacked, so that is done ahead. */
export async function prepareForPrinting(lesson) {
  const bytes = Uint8Array.from(atob(lesson.notes), (letter) => letter.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  notesOf.set(lesson, await new Response(stream).text());
}

/** The notes come from `notes.py`, which escapes all of a lesson's own text. */
export function showForPrinting(lesson) {
  endPrinting();
  const notes = notesOf.get(lesson);
  if (!notes) return;
  const sheet = html("div");
  sheet.attachShadow({ mode: "open" }).innerHTML = `<style>${STYLESHEET}</style>${notes}`;
  document.body.append(html("div.printed-lesson", {}, html("style", {}, PAGE_STYLE), sheet));
}

export function endPrinting() {
  document.querySelector(".printed-lesson")?.remove();
}
