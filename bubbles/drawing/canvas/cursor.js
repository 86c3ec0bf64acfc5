// Where the keyboard's cursor goes next.

export const DIRECTIONS = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** The vertex or arc that a key leads to from `item`, or undefined for any other key. */
export function cursorAfter(key, item, vertices, arcs) {
  const from = item?.curve ? vertices.find(({ id }) => id === item.tail) : item;
  if (!(key in DIRECTIONS) && !["a", "n"].includes(key)) return undefined;
  if (!from) return vertices[0];
  if (key === "n") return vertices[(vertices.indexOf(from) + 1) % vertices.length];
  if (key === "a") {
    const leaving = arcs.filter(({ tail }) => tail === from.id);
    return leaving[leaving.indexOf(item) + 1] ?? from;
  }
  const [dx, dy] = DIRECTIONS[key];
  const cost = ({ x, y }) => {
    const ahead = (x - from.x) * dx + (y - from.y) * dy;
    const aside = Math.abs((x - from.x) * dy + (y - from.y) * dx);
    return ahead > 1 ? ahead + 2 * aside : Infinity;
  };
  return vertices.reduce((best, vertex) => (cost(vertex) < cost(best) ? vertex : best), from);
}
