// The controls: transport buttons, the slider with its marks of events, jumps and speed.

import { clamped } from "../../../drawing/static/numbers.js";
import { formatNumber } from "../../../drawing/static/words.js";
import { button, html, icon, svg } from "./dom.js";

const SPEEDS = [0.5, 1, 2, 4, 10, 40];
const TICK_PLACES = 1000;
const ICONS = {
  first: "M5 4v12M16 4l-8 6 8 6z",
  previous: "M13 4l-6 6 6 6",
  next: "M7 4l6 6-6 6",
  over: "M3 12a7 7 0 0 1 14 0M17.5 7v5h-5M9.5 15h1",
  play: "M6 3.5l11 6.5-11 6.5z",
  pause: "M6.5 4v12M13.5 4v12",
};

function iconButton(name, label, key, onclick) {
  return button(icon(ICONS[name]), onclick, { "aria-label": label, title: `${label} (${key})` });
}

export class Timeline {
  constructor(player, run, parting) {
    Object.assign(this, { player, run });
    this.previous = iconButton("previous", "Previous step", "←", () => player.previous());
    this.toggle = button("", () => player.toggle(), { class: "primary play" });
    this.next = iconButton("next", "Next step", "→", () => player.next());
    this.slider = html("input", {
      type: "range",
      min: 0,
      max: player.length - 1,
      value: 0,
      "aria-label": "Step",
      oninput: () => player.jump(this.slider.valueAsNumber),
    });
    this.counter = html("span.counter");
    this.counter.style.minWidth = `${2 * formatNumber(player.length).length + 2}ch`;
    const options = SPEEDS.map((speed) => html("option", { value: speed }, `${speed}×`));
    this.speed = html("select", { "aria-label": "Speed", title: "Speed (+ and −)" }, ...options);
    this.speed.value = 1;
    this.jumps = run.events.map(({ noun, style }, kind) =>
      button(noun, ({ shiftKey }) => player.toEvent(kind, shiftKey ? -1 : 1), {
        "aria-label": `Next ${noun}`,
        title: `Next ${noun} (${kind + 1}); with Shift, the previous one`,
        "data-look": style,
      }),
    );
    const first = iconButton("first", "Restart", "Home", () => player.jump(0));
    const over = iconButton("over", "Step over", "S", () => player.stepOver());
    this.element = html(
      "div.controls",
      {},
      html("div.transport", {}, first, this.previous, this.toggle, this.next, over),
      html("div.track", {}, this.#ticks(parting), this.slider),
      this.counter,
      html("div.jumps", {}, html("span.quiet", { "aria-hidden": true }, "Next"), ...this.jumps),
      this.speed,
    );
    this.lastOfKind = run.events.map((_, kind) => run.event.lastIndexOf(kind));
  }

  draw() {
    const { index, length, playing } = this.player;
    this.slider.value = index;
    this.slider.style.setProperty("--done", `${(100 * index) / Math.max(1, length - 1)}%`);
    this.counter.textContent = `${formatNumber(index)} / ${formatNumber(length - 1)}`;
    // Not `disabled`, which would take the keyboard's focus away.
    this.previous.classList.toggle("spent", index === 0);
    this.next.classList.toggle("spent", index === length - 1);
    this.jumps.forEach((jump, kind) =>
      jump.classList.toggle("spent", this.lastOfKind[kind] <= index),
    );
    const label = playing ? "Pause" : "Play";
    if (this.toggle.textContent === label) return;
    this.toggle.replaceChildren(icon(ICONS[label.toLowerCase()]), label);
  }

  changeSpeed(notches) {
    this.speed.selectedIndex = clamped(this.speed.selectedIndex + notches, 0, SPEEDS.length - 1);
  }

  /** One lane for each kind of event, so that they differ by more than colour. */
  #ticks(parting) {
    const { run } = this;
    const place = (index) =>
      Math.round((TICK_PLACES * index) / Math.max(1, this.player.length - 1));
    const lanes = run.events.map(() => new Set());
    run.event.forEach((kind, index) => lanes[kind]?.add(place(index)));
    const paths = lanes.map((places, kind) => {
      const d = [...places].map((x) => `M${x},${kind}v0.9`).join("");
      return svg("path", { d, "data-look": run.events[kind].style });
    });
    const height = Math.max(3, lanes.length);
    const split = parting !== null && svg("path", { d: `M${place(parting)},0v${height}` });
    const frame = { viewBox: `0 0 ${TICK_PLACES} ${height}`, preserveAspectRatio: "none" };
    return svg("svg", { ...frame, class: "ticks", "aria-hidden": true }, split, ...paths);
  }
}
