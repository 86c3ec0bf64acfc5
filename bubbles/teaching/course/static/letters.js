// Two sequences in line, letter by letter, and perhaps the staircase of each one's k-mers.

import { html } from "../../player/static/dom.js";

/** The id under which a text lights the letters that differ. */
const DIFFERENCE = -1;

export class LettersView {
  /** Each element that can be lit, with the ids that light it. */
  #lightable = [];

  constructor({ k, listsKmers, rows }) {
    const lines = rows.map((row, number) => this.#sequence(row, number, k));
    const staircases = () =>
      rows.map((row, number) => html("div", {}, lines[number], ...this.#kmers(row, number, k)));
    this.element = listsKmers
      ? html("div.letters.staircases", {}, ...staircases())
      : html("div.letters", {}, html("div", {}, ...lines));
    const width = Math.max(...rows.map(({ letters }) => letters.length));
    this.element.style.setProperty("--letters", width * (listsKmers ? 2 : 1) + 3);
  }

  light({ vertices = [] }) {
    for (const [element, ids] of this.#lightable) {
      element.classList.toggle(
        "lit",
        ids.some((id) => vertices.includes(id)),
      );
    }
  }

  #sequence(row, number, k) {
    const cells = [...row.letters].map((_, at) => {
      const cell = letterCell(row, at);
      const covering = row.kmers.slice(Math.max(0, at - k + 1), at + 1).map(({ id }) => id);
      this.#lightable.push([cell, differsAt(row, at) ? [DIFFERENCE, ...covering] : covering]);
      cell.style.gridColumn = row.columns[at] + 1;
      return cell;
    });
    const label = `Sequence ${number + 1}: ${row.letters}`;
    return html(`div.sequence.number${number}`, { role: "img", "aria-label": label }, ...cells);
  }

  #kmers(row, number, k) {
    return row.kmers.map(({ id, isShared }, start) => {
      const cells = Array.from({ length: k }, (_, offset) => letterCell(row, start + offset));
      const kmer = html(`div.kmer.number${number}${isShared ? "" : ".own"}`, {}, ...cells);
      kmer.style.setProperty("--start", row.columns[start]);
      this.#lightable.push([kmer, [id]]);
      return kmer;
    });
  }
}

const differsAt = ({ differing: [first, end] }, at) => first <= at && at < end;
const letterCell = (row, at) => html(differsAt(row, at) ? "b" : "span", {}, row.letters[at]);
