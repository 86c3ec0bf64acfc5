// One trace, and its state at the current step. `page.py` describes the data.

import { clamped } from "../../../drawing/static/numbers.js";

const PICTURE_LAYERS = ["lit-vertex", "lit-arc", "vertex", "arc", "note"];

export class Run {
  index = -1;

  constructor(data) {
    Object.assign(this, data);
    this.length = data.line.length;
    this.changes = Int32Array.from(data.changes);
    this.layers = new Map();
    let slots = 0;
    for (const [name, items] of data.layers) {
      this.layers.set(name, { first: slots, items });
      slots += items.length;
    }
    /** For each key, the number of its value. */
    this.state = new Int32Array(slots);
    /** For each change, the value that it replaces. */
    this.replaced = new Int32Array(this.changes.length / 2);
    for (let change = 0; change < this.replaced.length; change++) {
      this.replaced[change] = this.state[this.changes[2 * change]];
      this.state[this.changes[2 * change]] = this.changes[2 * change + 1];
    }
    this.state.fill(0);
    this.seek(0);
  }

  /** Go to a step, or to the last if this run is shorter. */
  seek(index) {
    const { state, changes, replaced, starts } = this;
    const from = starts[this.index + 1];
    this.index = clamped(index, 0, this.length - 1);
    const to = starts[this.index + 1];
    for (let at = from; at < to; at++) state[changes[2 * at]] = changes[2 * at + 1];
    for (let at = from - 1; at >= to; at--) state[changes[2 * at]] = replaced[at];
  }

  sentenceAt(index) {
    return this.sentences[this.sentence[index]];
  }

  /** The name of every vertex that some stage shows. */
  get names() {
    return [...new Set(this.stages.flatMap((stage) => Object.values(stage.names)))];
  }

  get stage() {
    return this.stages[this.value("stage", 0)];
  }

  slotOf(layer, item) {
    const { first = 0, items = [] } = this.layers.get(layer) ?? {};
    const place = items.indexOf(item);
    return place < 0 ? -1 : first + place;
  }

  value(layer, item) {
    return this.values[this.state[this.slotOf(layer, item)]] ?? null;
  }

  /** All that is set in a layer, in order. */
  entries(layer) {
    const { first = 0, items = [] } = this.layers.get(layer) ?? {};
    const found = [];
    for (let place = 0; place < items.length; place++) {
      const number = this.state[first + place];
      if (!number) continue;
      found.push({ slot: first + place, item: items[place], number, value: this.values[number] });
    }
    return found;
  }

  /** Whether a layer may differ from what it was at another step. */
  differs(layer, other) {
    if (other === null || Math.abs(other - this.index) > 1) return true;
    if (other === this.index) return false;
    const { first = 0, items = [] } = this.layers.get(layer) ?? {};
    const step = Math.max(other, this.index);
    const slots = this.changes.subarray(2 * this.starts[step], 2 * this.starts[step + 1]);
    return slots.some((slot, at) => at % 2 === 0 && slot >= first && slot < first + items.length);
  }

  /** A layer as an object, over the values given. */
  layer(name, given = {}) {
    const result = { ...given };
    for (const { item, value } of this.entries(name)) result[item] = value;
    return result;
  }

  styleOf(vertex) {
    return this.value("vertex", vertex) ?? this.stage.vertices[vertex] ?? "hidden";
  }

  /** The vertices that this step is about, foremost first: what it lights, then what last changed. */
  subject() {
    const endsOf = (item) => String(item).split(">").map(Number).reverse();
    const lit = ["lit-vertex", "lit-arc"].flatMap((layer) => this.entries(layer));
    const found = lit.flatMap(({ item }) => endsOf(item));
    const layers = PICTURE_LAYERS.map((name) => this.layers.get(name)).filter(Boolean);
    for (let index = this.index; index >= 0; index--) {
      for (let at = this.starts[index]; at < this.starts[index + 1]; at++) {
        const slot = this.changes[2 * at];
        const value = this.changes[2 * at + 1];
        const layer = layers.find(
          ({ first, items }) => slot >= first && slot < first + items.length,
        );
        if (layer && value) found.push(...endsOf(layer.items[slot - layer.first]));
      }
      if (found.length) break;
    }
    return [...new Set(found)];
  }

  /** The first step from `start` on, going in `direction`, that passes a test. */
  find(start, direction, test) {
    for (let index = start; index >= 0 && index < this.length; index += direction) {
      if (test(index)) return index;
    }
    return null;
  }

  /** The value that a step gives to a key, as its number, or -1 if it leaves the key alone. */
  given(index, slot) {
    for (let at = this.starts[index]; at < this.starts[index + 1]; at++) {
      if (this.changes[2 * at] === slot) return this.changes[2 * at + 1];
    }
    return -1;
  }

  /** The step that last restyled a vertex (direction -1), or the one that next will (1). */
  changeOf(vertex, direction) {
    const slot = this.slotOf("vertex", vertex);
    const start = this.index + (direction > 0);
    return this.find(start, direction, (index) => this.given(index, slot) >= 0);
  }

  /** The first later step that is no deeper than this one. */
  afterCall() {
    const depth = this.depth[this.index];
    return this.find(this.index + 1, 1, (index) => this.depth[index] <= depth) ?? this.length - 1;
  }

  /** A panel's one number, at every step. */
  series(panel) {
    const slot = this.slotOf(panel, 0);
    let value = 0;
    return Float64Array.from({ length: this.length }, (_, index) => {
      const number = this.given(index, slot);
      return number < 0 ? value : (value = this.values[number] ?? 0);
    });
  }
}
