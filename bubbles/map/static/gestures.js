// Turns the mouse, fingers and keys on an element into pans, zooms, picks and boxes.

const CLICK_REACH = 4;
const KEY_STEP = 80;
const PIXELS_A_LINE = 30;
// So many pixels of the wheel change the scale by a factor of e.
const WHEEL_PIXELS = 400;
const PINCH_FACTOR = 4;
const ARROWS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

function boxBetween([x, y], [otherX, otherY]) {
  return [Math.min(x, otherX), Math.min(y, otherY), Math.max(x, otherX), Math.max(y, otherY)];
}

/** One finger has moved, while the other rests. */
function pinch(map, before, [x, y], other) {
  const apart = (place) => Math.hypot(place[0] - other[0], place[1] - other[1]) || 1;
  map.pan((x - before[0]) / 2, (y - before[1]) / 2);
  map.zoom(apart([x, y]) / apart(before), (x + other[0]) / 2, (y + other[1]) / 2);
}

/**
 * `map` has pan(dx, dy), zoom(factor, x, y), hover(x, y), pick(x, y), open(x, y) and press(key).
 * Places are pixels from the element's corner, and `hover` gets none when the pointer leaves.
 *
 * While `map.drawsBoxes()`, a drag without Shift calls stretchBox(box) in place of pan, and then
 * takeBox(box). A box that is given up is taken as null.
 */
export function followGestures(stage, map) {
  const held = new Map();
  let travelled = 0;
  let corner = null;
  const placeOf = ({ clientX, clientY }) => {
    const { left, top } = stage.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };

  stage.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    stage.setPointerCapture(event.pointerId);
    held.set(event.pointerId, placeOf(event));
    travelled = held.size > 1 ? Infinity : 0;
    if (corner) map.takeBox(null);
    corner = held.size === 1 && !event.shiftKey && map.drawsBoxes() ? placeOf(event) : null;
  });
  stage.addEventListener("pointermove", (event) => {
    const before = held.get(event.pointerId);
    const [x, y] = placeOf(event);
    if (!before) {
      map.hover(x, y);
      return;
    }
    travelled += Math.hypot(x - before[0], y - before[1]);
    held.set(event.pointerId, [x, y]);
    const other = [...held].find(([id]) => id !== event.pointerId)?.[1];
    if (other) pinch(map, before, [x, y], other);
    else if (travelled <= CLICK_REACH) return;
    else if (corner) map.stretchBox(boxBetween(corner, [x, y]));
    else map.pan(x - before[0], y - before[1]);
  });
  for (const type of ["pointerup", "pointercancel"]) {
    stage.addEventListener(type, (event) => {
      held.delete(event.pointerId);
      const isDrawn = type === "pointerup" && travelled > CLICK_REACH;
      if (corner) map.takeBox(isDrawn ? boxBetween(corner, placeOf(event)) : null);
      corner = null;
    });
  }
  stage.addEventListener("pointerleave", () => map.hover());
  stage.addEventListener("click", (event) => {
    if (travelled <= CLICK_REACH && event.detail < 2) map.pick(...placeOf(event));
  });
  stage.addEventListener("dblclick", (event) => map.open(...placeOf(event)));
  stage.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      let pixels = event.deltaMode ? PIXELS_A_LINE * event.deltaY : event.deltaY;
      // A pinch on a touchpad comes as small turns of the wheel, with Ctrl held.
      if (event.ctrlKey) pixels *= PINCH_FACTOR;
      map.zoom(Math.exp(-pixels / WHEEL_PIXELS), ...placeOf(event));
    },
    { passive: false },
  );
  stage.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const arrow = ARROWS[event.key];
    if (arrow) map.pan(KEY_STEP * arrow[0], KEY_STEP * arrow[1]);
    if (arrow || map.press(event.key)) event.preventDefault();
  });
}
