// The segments that the user has chosen for a repair. The browser holds them and reports them all
// at each change, so that no click is lost while the server is busy.

export class Choice {
  #segments = new Set();

  get segments() {
    return [...this.#segments];
  }

  replace(segments) {
    this.#segments = new Set(segments);
  }

  toggle(segment) {
    if (!this.#segments.delete(segment)) this.#segments.add(segment);
  }

  /** Add each segment that is shown and has some part in the box. */
  addWithin(shape, box, leastCoverage) {
    for (let segment = 0; segment < shape.count; segment++) {
      if (!shape.touches(segment, box) || shape.isHidden(segment, leastCoverage)) continue;
      // The box around a bent segment also holds empty ground.
      const isInside = !shape.isStranded || !shape.sharesIn(segment, box).next().done;
      if (isInside) this.#segments.add(segment);
    }
  }

  /** The glow behind them, if there are any. */
  lights(shape) {
    if (!this.#segments.size || !shape) return [];
    const steps = Int32Array.from(this.#segments, (segment) => 2 * segment);
    return [{ label: "selected", colour: "yellow", form: "glow", steps, box: shape.boxOf(steps) }];
  }
}
