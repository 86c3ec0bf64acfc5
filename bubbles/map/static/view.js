// Which part of the map a canvas shows. A view never changes: each move gives a new one.

export class View {
  /** The map's place (x, y) is in the middle, and one unit of the map takes `scale` pixels. */
  constructor(x, y, scale, width, height) {
    Object.assign(this, { x, y, scale, width, height });
  }

  /** The view of all of a box, with a margin in pixels. */
  static around([left, top, right, bottom], width, height, margin, largestScale) {
    const across = Math.max(width - 2 * margin, 1);
    const down = Math.max(height - 2 * margin, 1);
    const scale = Math.min(across / (right - left), down / (bottom - top), largestScale);
    return new View((left + right) / 2, (top + bottom) / 2, scale, width, height);
  }

  with(changes) {
    const { x, y, scale, width, height } = { ...this, ...changes };
    return new View(x, y, scale, width, height);
  }

  screenX(x) {
    return (x - this.x) * this.scale + this.width / 2;
  }

  screenY(y) {
    return (y - this.y) * this.scale + this.height / 2;
  }

  /** The place on the map under a pixel. */
  placeAt(x, y) {
    return [
      this.x + (x - this.width / 2) / this.scale,
      this.y + (y - this.height / 2) / this.scale,
    ];
  }

  /** What is in view, and within a margin in pixels. */
  box(margin = 0) {
    return [
      ...this.placeAt(-margin, -margin),
      ...this.placeAt(this.width + margin, this.height + margin),
    ];
  }

  panned(dx, dy) {
    return this.with({ x: this.x - dx / this.scale, y: this.y - dy / this.scale });
  }

  /** The view at another scale that keeps the place under a pixel. */
  zoomed(scale, x, y) {
    const [placeX, placeY] = this.placeAt(x, y);
    const kept = this.scale / scale;
    return this.with({
      scale,
      x: placeX + (this.x - placeX) * kept,
      y: placeY + (this.y - placeY) * kept,
    });
  }

  /** A share of the way to another view. The scale changes evenly, and no place swerves. */
  towards(other, share) {
    const scale = this.scale * (other.scale / this.scale) ** share;
    const span = 1 / other.scale - 1 / this.scale;
    const moved = Math.abs(span * scale) < 1e-6 ? share : (1 / scale - 1 / this.scale) / span;
    const x = this.x + (other.x - this.x) * moved;
    const y = this.y + (other.y - this.y) * moved;
    return other.with({ x, y, scale });
  }
}
