// The top row: the title or the host's tabs, and the tools.

import { button, html } from "./dom.js";
import { keyTable } from "./keys.js";

function menu(label, ...contents) {
  const details = html("details.menu", {}, html("summary", { role: "button" }, label));
  details.append(html("div", {}, ...contents));
  return details;
}

export class Header {
  #stage = null;
  #link = null;
  #copied = [];
  #variants = menu("Break it");

  constructor(player, run, hasQuiz) {
    Object.assign(this, { player, run });
    this.tabs = html("div.tabs", {}, html("h2.title", {}, run.title));
    this.vertices = html("select", {
      "aria-label": "Pick a vertex",
      onchange: () => {
        player.pick(Number(this.vertices.value));
        this.vertices.value = "";
      },
    });
    const title = "Pause before some steps, and ask what happens next (Q)";
    this.predict = button("Predict", () => player.toggleQuiz(), { title, hidden: !hasQuiz });
    this.present = button("Present", () => player.togglePresenting(), {
      title: "Fill the screen (F)",
    });
    this.offers = html("div.offers");
    const pictures = ["SVG", "PNG"].map((format) =>
      button(`This picture as ${format}`, () => player.savePictures(format.toLowerCase())),
    );
    this.share = menu("Share", this.offers, ...pictures);
    this.keys = menu("Keys", keyTable(run.events));
    const toBelow = button("Panels ↓", () => player.scrollToPanels(), { class: "to-below" });
    const tools = [toBelow, this.vertices, this.predict, this.present, this.share, this.keys];
    this.element = html("div.header", {}, this.tabs, html("div.tools", {}, ...tools));
  }

  /** What only the host can do: other runs to switch to, files to make, and a link. */
  offer({ tabs = [], files = [], link = null, canPresent = true }) {
    const { player } = this;
    const file = ({ name, label }) =>
      button(label, () => {
        this.closeMenus();
        player.request("file", name);
      });
    const signature = JSON.stringify(tabs);
    if (tabs.length && signature !== this.tabs.dataset.shown) {
      this.#showTabs(tabs);
      this.tabs.dataset.shown = signature;
    }
    this.#link = link;
    this.present.hidden = !canPresent;
    this.offers.replaceChildren(...this.#linkParts(), ...files.map(file));
    this.draw();
  }

  draw() {
    const { player, run } = this;
    this.predict.ariaPressed = player.predicting;
    this.present.ariaPressed = player.presenting;
    for (const { box, textAt } of this.#copied) box.value = textAt(player.index);
    if (run.stage === this.#stage) return;
    this.#stage = run.stage;
    const option = ([value, name]) => html("option", { value }, name);
    const names = Object.entries(run.stage.names);
    this.vertices.replaceChildren(...[["", "Pick a vertex"], ...names].map(option));
  }

  /** Close the menus, but for one that holds `path`. Says whether any was open. */
  closeMenus(path = []) {
    const open = [this.share, this.keys, this.#variants].filter(
      (each) => each.open && !path.includes(each),
    );
    for (const each of open) each.open = false;
    return open.length > 0;
  }

  /** The true runs stand in a row, and the broken ones in a menu. */
  #showTabs(tabs) {
    const tab = ({ name, label, current }) => {
      const choose = () => {
        this.closeMenus();
        this.player.request("tab", name);
      };
      return button(label, choose, { "aria-pressed": String(current) });
    };
    const broken = tabs.filter(({ isBroken }) => isBroken);
    const chosen = broken.find(({ current }) => current);
    this.#variants = menu(chosen ? `Broken: ${chosen.label}` : "Break it", ...broken.map(tab));
    this.#variants.classList.toggle("chosen", Boolean(chosen));
    this.tabs.replaceChildren(...tabs.filter(({ isBroken }) => !isBroken).map(tab));
    if (broken.length) this.tabs.append(this.#variants);
  }

  #linkParts() {
    this.#copied = [];
    if (!this.#link) return [];
    const { address, embedded, refusal } = this.#link;
    if (!address) return [html("p.quiet", {}, refusal)];
    const frame = (step) => {
      const source = `${embedded}${step}`.replaceAll("&", "&amp;").replaceAll('"', "%22");
      return `<iframe src="${source}" width="640" height="400" allowfullscreen></iframe>`;
    };
    return [
      ...this.#copier("Copy a link to here", "Link", (step) => `${address}${step}`),
      ...(embedded ? this.#copier("Copy a frame for a slide", "Frame", frame) : []),
    ];
  }

  /** A box that holds a text for the present step, under a button that copies it. */
  #copier(label, noun, textAt) {
    const box = html("input", { readonly: true, "aria-label": noun });
    const copy = button(label, async () => {
      box.select();
      const copied = await navigator.clipboard?.writeText(box.value).then(
        () => true,
        () => false,
      );
      copy.textContent = copied ? `${noun} copied` : `Copy the ${noun.toLowerCase()} below`;
      setTimeout(() => (copy.textContent = label), 2500);
    });
    this.#copied.push({ box, textAt });
    return [copy, box];
  }
}
