// One page of a table. A click or Enter picks a row; the arrow keys move between rows.

import { element } from "../../drawing/static/elements.js";
import { Answers } from "./answers.js";

function heading({ name, numeric, sortable }, column, data, send) {
  const cell = element("th", { scope: "col", className: numeric ? "number" : "" });
  if (data.sort?.[0] === column) cell.ariaSort = data.sort[1] ? "descending" : "ascending";
  const onclick = () => send({ sort: column });
  cell.append(sortable ? element("button", { onclick }, name) : name);
  return cell;
}

function row(cells, place, data, onPick) {
  const made = element("tr");
  cells.forEach((text, column) => {
    const className = data.columns[column].numeric ? "number" : "";
    made.append(element("td", { className }, text));
  });
  if (!data.pickable) return made;
  made.onclick = () => onPick(place);
  made.onkeydown = (event) => {
    const next = { ArrowDown: made.nextSibling, ArrowUp: made.previousSibling }[event.key];
    const target = ["Enter", " "].includes(event.key) ? made : next;
    if (!target) return;
    event.preventDefault();
    target.focus();
    target.click();
  };
  return made;
}

function select(body, place) {
  [...body.rows].forEach((each, index) => {
    each.ariaSelected = index === place;
    each.tabIndex = index === (place ?? 0) ? 0 : -1;
  });
}

function pager({ page, pages, range }, send) {
  const turn = (sign, ariaLabel, to) => {
    const disabled = to === page || to < 0 || to >= pages;
    return element("button", { ariaLabel, disabled, onclick: () => send({ page: to }) }, sign);
  };
  const count = element("span", {}, range);
  if (pages < 2) return [count];
  const back = [turn("«", "First page", 0), turn("‹", "Previous page", page - 1)];
  return [...back, count, turn("›", "Next page", page + 1), turn("»", "Last page", pages - 1)];
}

function scrollTo(chosen, scroller) {
  const [top, header] = [chosen.offsetTop, scroller.querySelector("thead").offsetHeight];
  const least = top + chosen.offsetHeight - scroller.clientHeight;
  scroller.scrollTop = Math.min(top - header, Math.max(least, scroller.scrollTop));
}

/** Show a row's pictures at once. The server is told once they are painted, not to delay that. */
function pick(card, place, checksum) {
  const time = performance.timeOrigin + performance.now();
  card.answers.expect(time);
  card.ariaBusy = true;
  select(card.querySelector("tbody"), place);
  const frame = card.closest('[class*="st-key-framed-"]');
  frame.showPreviews?.({ place, checksum, time });
  frame.showOnMap?.({ place });
  requestAnimationFrame(() => setTimeout(() => card.send({ pick: place, time })));
}

export default function ({ data, parentElement, setTriggerValue }) {
  const card =
    parentElement.querySelector(".rows") ??
    parentElement.appendChild(element("div", { className: "card rows", answers: new Answers() }));
  card.send = (event) => setTriggerValue("event", event);
  const send = (event) => card.send(event);
  const onPick = (place) => pick(card, place, data.checksum);
  card.style[data.fixed ? "height" : "maxHeight"] = data.height;
  const content = JSON.stringify({ ...data, selected: null, heard: null });
  if (content !== card.content) {
    card.content = content;
    const focused = card.contains(document.activeElement) && document.activeElement.ariaLabel;
    const head = element("tr", {}, ...data.columns.map((c, i) => heading(c, i, data, send)));
    const body = element("tbody", {}, ...data.rows.map((r, i) => row(r, i, data, onPick)));
    const table = element("table", { ariaLabel: data.label }, element("thead", {}, head), body);
    table.classList.toggle("pickable", data.pickable);
    const empty = data.rows.length ? [] : [element("p", {}, data.empty)];
    card.replaceChildren(
      element("div", { className: "scroller" }, table, ...empty),
      element("div", { className: "pager" }, ...pager(data, send)),
    );
    if (focused) card.querySelector(`[aria-label="${CSS.escape(focused)}"]`)?.focus();
  }
  const body = card.querySelector("tbody");
  card.answers.receive(data.heard, () => {
    card.ariaBusy = false;
    if (!data.pickable) return;
    select(body, data.selected);
    if (body.rows[data.selected]) scrollTo(body.rows[data.selected], card.firstChild);
  });
}
