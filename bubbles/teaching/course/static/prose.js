// A stop's text as elements. Its terms open their meanings, and marked words light their objects.

import { html } from "../../player/static/dom.js";

/** Keep a pair in angle brackets, a formula, and a short path, on one line. */
const UNBROKEN = /⟨[^⟩]{1,30}⟩| [−+=Δ] |^.{1,8}(?: → .{1,2}){1,6}$|\S → \S/gu;
const unbroken = (text) => text.replace(UNBROKEN, (all) => all.replaceAll(" ", "\u00a0"));

/** `onLight` gets the lights of the words under the pointer, or else of those in focus, or null. */
export function proseElements(paragraphs, glossary, onLight) {
  const linked = new Set();
  const active = { pointed: null, focused: null };
  const setter = (how, lights) => () => {
    active[how] = lights;
    onLight(active.pointed ?? active.focused);
  };

  function pieceElement({ text, bold, italic, code, lights }) {
    if (code) return html("code", {}, text);
    // Bold words define a term, so they open it even if it has come before.
    let parts = glossary.linked(unbroken(text), bold ? new Set() : linked);
    if (bold) glossary.linked(text, linked);
    if (bold) parts = [html("b", {}, ...parts)];
    if (italic) parts = [html("i", {}, ...parts)];
    if (!lights) return parts;
    const handlers = {
      onpointerenter: setter("pointed", lights),
      onpointerleave: setter("pointed", null),
      onfocusin: setter("focused", lights),
      onfocusout: setter("focused", null),
    };
    const words = html("span.lights", handlers, ...parts);
    if (!words.querySelector("[tabindex]")) words.tabIndex = 0;
    return words;
  }

  const elements = [];
  for (const { isItem, number, pieces } of paragraphs) {
    const contents = pieces.flatMap(pieceElement);
    const list = number === null ? "ul" : "ol";
    if (isItem && elements.at(-1)?.localName !== list)
      elements.push(html(list, { start: number ?? undefined }));
    if (isItem) elements.at(-1).append(html("li", {}, ...contents));
    else elements.push(html("p", {}, ...contents));
  }
  return elements;
}
