// Terms and cited lemmas in a text, each of which opens its meaning beside it.

import GLOSSARY from "python:bubbles.teaching.player.page.glossary";
import { clamped } from "../../../drawing/static/numbers.js";
import { html } from "./dom.js";

const WORD_PART = "[\\p{L}\\p{N}\\p{M}_-]";
const MARGIN = 8;

const escaped = (form) => form.replace(/[\\^$.*+?()[\]{}|/]/gu, "\\$&");

export class Glossary {
  /** For each form of a term in lower case, its heading, its meaning and where it comes from. */
  #entries = new Map();
  #pattern;

  /** A term is [forms, meaning]. Those of the paper, and then `own`, replace common ones. */
  constructor(paper, own = []) {
    const [citation, cited] = GLOSSARY.papers[paper] ?? ["", []];
    const add = (terms, from) => {
      for (const [forms, meaning] of terms) {
        const entry = { heading: forms[0], meaning, from };
        for (const form of forms) this.#entries.set(form.toLowerCase(), entry);
      }
    };
    add(GLOSSARY.terms, "");
    add(cited, citation);
    add(own, "");
    const forms = [...this.#entries.keys()].sort((one, other) => other.length - one.length);
    const choice = forms.map(escaped).join("|");
    this.#pattern = new RegExp(`(?<!${WORD_PART})(${choice})(?!${WORD_PART})`, "iu");
  }

  /** A text as strings and elements. A term that is in `linked` stays plain, and others join it. */
  linked(text, linked = new Set()) {
    return text.split(this.#pattern).map((part, place) => {
      const entry = place % 2 && this.#entries.get(part.toLowerCase());
      if (!entry || linked.has(entry)) return part;
      linked.add(entry);
      const open = (event) => {
        if (event.type === "keydown" && ![" ", "Enter"].includes(event.key)) return;
        event.preventDefault();
        this.#open(entry, term);
      };
      const roles = { role: "button", tabindex: 0, "aria-haspopup": "dialog" };
      const term = html("span.term", { ...roles, onclick: open, onkeydown: open }, part);
      return term;
    });
  }

  /** A term inside a meaning opens in the same card. */
  #open(entry, term) {
    const card = term.closest(".meaning") ?? newCard(term);
    card.ariaLabel = entry.heading;
    card.replaceChildren(
      html("b", {}, entry.heading),
      html("p", {}, ...this.linked(entry.meaning, new Set([entry]))),
      html("cite", {}, entry.from),
    );
    const { besideBox: anchor, offsetWidth, offsetHeight } = card;
    const fitsBelow = anchor.bottom + offsetHeight + 2 * MARGIN < innerHeight;
    const top = fitsBelow ? anchor.bottom + MARGIN : anchor.top - offsetHeight - MARGIN;
    card.style.top = `${Math.max(MARGIN, top)}px`;
    card.style.left = `${clamped(anchor.left, MARGIN, innerWidth - offsetWidth - MARGIN)}px`;
    card.focus({ preventScroll: true });
  }
}

/** An empty card above all else. A click elsewhere, or a key that steps or escapes, closes it. */
function newCard(term) {
  const card = html("div.meaning", {
    popover: "auto",
    role: "dialog",
    tabindex: -1,
    ontoggle: ({ newState }) => newState === "closed" && card.remove(),
    onkeydown: (event) => {
      if (!/^(Escape|Arrow(Left|Right)|Page)/.test(event.key)) return;
      card.hidePopover();
      event.preventDefault();
    },
  });
  card.besideBox = term.getBoundingClientRect();
  term.getRootNode().append(card);
  card.showPopover();
  return card;
}
