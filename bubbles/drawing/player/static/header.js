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

  constructor(player, run, hasQuiz) {
    Object.assign(this, { player, run });
    this.tabs = html("div.tabs", {}, html("h1", {}, run.title));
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
    const tools = [this.vertices, this.predict, this.present, this.share, this.keys];
    this.guide = html("div.guide", { hidden: true });
    this.element = html("header", {}, this.tabs, html("div.tools", {}, ...tools), this.guide);
  }

  /** What only the host can do: other runs to switch to, files to make, a link and a lesson. */
  offer({ tabs = [], files = [], link = null, guide = null }) {
    const { player } = this;
    const tab = ({ name, label, lead, current }) => [
      lead && html("span.quiet", {}, lead),
      button(label, () => player.request("tab", name), { "aria-pressed": String(current) }),
    ];
    const file = ({ name, label }) =>
      button(label, () => {
        this.closeMenus();
        player.request("file", name);
      });
    const signature = JSON.stringify(tabs);
    if (tabs.length && signature !== this.tabs.dataset.shown) {
      this.tabs.replaceChildren(...tabs.flatMap(tab).filter(Boolean));
      this.tabs.dataset.shown = signature;
    }
    this.#link = link;
    this.#showGuide(guide);
    this.offers.replaceChildren(...this.#linkParts(), ...files.map(file));
    this.draw();
  }

  draw() {
    const { player, run } = this;
    this.predict.ariaPressed = player.predicting;
    this.present.ariaPressed = player.presenting;
    if (this.address) this.address.value = `${this.#link.address}${player.index}`;
    if (run.stage === this.#stage) return;
    this.#stage = run.stage;
    const option = ([value, name]) => html("option", { value }, name);
    const names = Object.entries(run.stage.names);
    this.vertices.replaceChildren(...[["", "Pick a vertex"], ...names].map(option));
  }

  /** Close the menus, but for one that holds `path`. Says whether any was open. */
  closeMenus(path = []) {
    const open = [this.share, this.keys].filter((each) => each.open && !path.includes(each));
    for (const each of open) each.open = false;
    return open.length > 0;
  }

  /** A lesson's text and the ways on from it. They show while presenting hides the host's own. */
  #showGuide(guide) {
    this.guide.hidden = !guide;
    if (!guide) return;
    const way = (label) => button(label, () => this.player.request("guide", label));
    const parts = guide.text.split("**").map((part, at) => (at % 2 ? html("b", {}, part) : part));
    this.guide.replaceChildren(html("p", {}, ...parts), ...guide.ways.map(way));
  }

  #linkParts() {
    this.address = null;
    if (!this.#link) return [];
    if (!this.#link.address) return [html("p.quiet", {}, this.#link.refusal)];
    this.address = html("input", { readonly: true, "aria-label": "Link" });
    const copy = button("Copy a link to here", async () => {
      this.address.select();
      const copied = await navigator.clipboard?.writeText(this.address.value).then(
        () => true,
        () => false,
      );
      copy.textContent = copied ? "Link copied" : "Copy the link below";
      setTimeout(() => (copy.textContent = "Copy a link to here"), 2500);
    });
    return [copy, this.address];
  }
}
