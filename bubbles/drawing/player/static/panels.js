// The pseudo-code, and the panels that hold rows. Each view has an `element` and a `draw()`.

const MOST_ROWS = 80;

function framed(title, body, kind) {
  return html(`section.panel.${kind}`, { "aria-label": title }, html("h2", {}, title), body);
}

/** Scroll a box, and not the page, until one of its children is in view. */
function bringIntoView(box, child) {
  if (!child) return;
  const lowest = child.offsetTop + child.offsetHeight - box.clientHeight;
  box.scrollTop = clamped(box.scrollTop, lowest, child.offsetTop);
}

class Code {
  #lit = null;

  constructor(run) {
    this.run = run;
    const lines = run.code.map(({ text, altered }) => {
      const indent = text.search(/\S/);
      const title = altered && "This variant changes this line";
      const line = html("li", { title, "data-altered": altered, "data-heading": !indent }, text.trim());
      line.style.setProperty("--indent", indent);
      return line;
    });
    this.list = html("ol", {}, ...lines);
    this.element = html("section.code", { "aria-label": "Pseudo-code" }, this.list);
  }

  draw() {
    this.#lit?.removeAttribute("aria-current");
    this.#lit = this.list.children[this.run.line[this.run.index]];
    this.#lit?.setAttribute("aria-current", "step");
  }

  settle() {
    bringIntoView(this.list, this.#lit);
  }
}

/** Chips and tables. Of a long list, only the rows around the one in focus are made. */
class Rows {
  #drawn = null;
  #focused = null;

  constructor(run, panel) {
    Object.assign(this, { run, panel });
    this.list = html("ul", { tabindex: panel.kind === "table" && 0, "aria-label": panel.title });
    this.element = framed(panel.title, this.list, panel.kind);
  }

  draw() {
    const rows = this.run.entries(this.panel.name);
    const focus = this.run.value("focus", this.panel.name);
    const place = rows.findIndex(({ slot }) => slot === focus);
    const end = Math.min(rows.length, Math.max(place + MOST_ROWS / 2, MOST_ROWS));
    const shown = rows.slice(Math.max(0, end - MOST_ROWS), end);
    const signature = `${focus} ${rows.length} ${shown.map(({ slot }) => this.run.state[slot])}`;
    if (signature === this.#drawn) return;
    this.#drawn = signature;
    const note = (count, side) => count > 0 && html("li.quiet", {}, `${spelled(count)} ${side}`);
    const items = shown.map((row) => this.#item(row, row.slot === focus));
    this.#focused = items[place - (end - shown.length)];
    const empty = !rows.length && html("li.quiet", {}, this.panel.empty);
    const children = [empty, note(end - MOST_ROWS, "earlier"), ...items];
    this.list.replaceChildren(...[...children, note(rows.length - end, "later")].filter(Boolean));
  }

  settle() {
    bringIntoView(this.list, this.#focused);
    this.#focused = null;
  }

  #item({ value: [text, detail, look, indent] }, focused) {
    const attributes = { "data-look": look, "data-nested": indent > 0, "aria-current": focused };
    const parts = [html("span", {}, text), detail && html("span.detail", {}, detail)];
    const item = html("li.row", attributes, ...parts);
    item.style.setProperty("--indent", Math.min(indent, 8));
    return item;
  }
}
