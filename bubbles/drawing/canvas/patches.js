// Repainting only around what has changed. Drawing a whole large picture takes most of a frame.

import { boundsOf } from "./geometry.js";

export const MOST_PATCHES = 300;

/** [left, top, right, bottom] of all that a vertex or an arc can paint, halo and text included. */
export function extentOf(item) {
  const words = 6.5 * ((item.curve ? item.label : item.note) ?? "").length;
  if (!item.curve) {
    const reach = Math.max(item.width / 2 + 18, words);
    return [item.x - reach, item.y - 42, item.x + reach, item.y + 38];
  }
  item.paths ??= {};
  const { left, top, width, height } = (item.paths.box ??= boundsOf([], [item]));
  const [aside, above] = words ? [words + 14, 26] : [14, 14];
  return [left - aside, top - above, left + width + aside, top + height + 14];
}

/** Clear these extents of a network's canvas, and call `paint` with a test for what touches them. */
export function repaintPatches(network, patches, paint) {
  const { canvas } = network.canvas.frame;
  const context = canvas.getContext("2d");
  const ratio = network.canvas.pixelRatio;
  const { x, y } = network.canvasToDOM({ x: 0, y: 0 });
  const [scale, dx, dy] = [network.getScale() * ratio, x * ratio, y * ratio];
  context.save();
  context.resetTransform();
  context.beginPath();
  // On whole pixels, so that no seam shows.
  for (const [left, top, right, bottom] of patches) {
    const [x0, y0] = [Math.floor(left * scale + dx), Math.floor(top * scale + dy)];
    context.rect(x0, y0, Math.ceil(right * scale + dx) - x0, Math.ceil(bottom * scale + dy) - y0);
  }
  context.clip();
  context.clearRect(0, 0, canvas.width, canvas.height);
  context.setTransform(scale, 0, 0, scale, dx, dy);
  const slack = 2 / scale;
  paint(context, (item) => {
    const [left, top, right, bottom] = extentOf(item);
    return patches.some(
      ([l, t, r, b]) =>
        left < r + slack && right > l - slack && top < b + slack && bottom > t - slack,
    );
  });
  context.restore();
}
