// Changes to a sketch, as in sketch.py. Each gives a new sketch, or throws a Refusal.
// Vertices are named, never numbered, so that a change can wait while the sketch is replaced.

export class Refusal extends Error {}

const LETTERS = [..."abcdefghijklmnopqrstuvwxyz"];
const STRAND_GAP = 64;

export const vertexNamed = (sketch, wanted) => sketch.vertices.find(({ name }) => name === wanted);
export const isSameArc = (one, other) => one.tail === other.tail && one.head === other.head;
export const isAmong = (arc, arcs) => arcs.some((other) => isSameArc(arc, other));
export const opposite = ({ tail, head }) => ({ tail: head, head: tail });
export const arcText = ({ tail, head }) => `${tail} → ${head}`;
const otherStrand = (name) => name.slice(0, -1) + (name.endsWith("+") ? "-" : "+");
export const arcsFrom = (sketch, name) => sketch.arcs.filter(({ tail }) => tail === name);

/** In a doubled graph, whatever happens to a vertex or an arc happens to its mirror. */
const strandsOf = (sketch, name) => (sketch.doubled ? [name, otherStrand(name)] : [name]);

function mirrorsOf(sketch, { tail, head }) {
  const mirror = { tail: otherStrand(head), head: otherStrand(tail) };
  return sketch.doubled && mirror.tail !== tail ? [{ tail, head }, mirror] : [{ tail, head }];
}

/** A change on the canvas fixes every vertex where it is. */
const changed = (sketch, parts) => ({ ...sketch, arranged: true, ...parts });

/** The next free letter, or the next number where the names are numbers. */
export function freshName({ vertices, doubled }) {
  const taken = new Set(vertices.map(({ name }) => (doubled ? name.slice(0, -1) : name)));
  const isNumbered = taken.size > 0 && [...taken].every((name) => /^\d+$/.test(name));
  let name = isNumbered ? undefined : LETTERS.find((letter) => !taken.has(letter));
  for (let number = 1; name === undefined || taken.has(name); number++) {
    name = `${isNumbered ? "" : "v"}${number}`;
  }
  return doubled ? `${name}+` : name;
}

/** With no place given, the server finds one. */
export function addVertex(sketch, name, at) {
  const added = strandsOf(sketch, name).map((strand, row) => ({
    name: strand,
    origin: null,
    at: at && [at[0], at[1] + row * STRAND_GAP],
  }));
  return changed(sketch, { vertices: [...sketch.vertices, ...added] });
}

export function moveVertex(sketch, name, at) {
  const touches = ({ tail, head }) => tail === name || head === name;
  return changed(sketch, {
    vertices: sketch.vertices.map((vertex) => (vertex.name === name ? { ...vertex, at } : vertex)),
    arcs: sketch.arcs.map((arc) => (touches(arc) ? { ...arc, curve: undefined } : arc)),
  });
}

/** A vertex of a doubled graph keeps its strand, unless its new name gives one. */
export function nameMeant({ doubled }, name, typed) {
  const wanted = typed.trim().toWellFormed();
  return doubled && wanted && !/.[+-]$/.test(wanted) ? wanted + name.at(-1) : wanted;
}

export function renameVertex(sketch, name, wanted) {
  if (!wanted) throw new Refusal("A vertex needs a name.");
  if (/[\p{Cc}\ufeff]/u.test(wanted)) throw new Refusal("A name cannot hold control characters.");
  const [before, after] = [strandsOf(sketch, name), strandsOf(sketch, wanted)];
  if (vertexNamed(sketch, wanted)) {
    throw new Refusal(`There is a vertex named ${wanted} already.`);
  }
  const renamed = (old) => after[before.indexOf(old)] ?? old;
  return changed(sketch, {
    vertices: sketch.vertices.map((vertex) => {
      const { origin, at, style } = vertex;
      return before.includes(vertex.name)
        ? { name: renamed(vertex.name), origin, at, style }
        : vertex;
    }),
    arcs: sketch.arcs.map((arc) => ({ ...arc, tail: renamed(arc.tail), head: renamed(arc.head) })),
  });
}

export function removeVertex(sketch, name) {
  const stays = (other) => !strandsOf(sketch, name).includes(other);
  return changed(sketch, {
    vertices: sketch.vertices.filter((vertex) => stays(vertex.name)),
    arcs: sketch.arcs.filter(({ tail, head }) => stays(tail) && stays(head)),
  });
}

function requireAbsent(sketch, arc) {
  if (isAmong(arc, sketch.arcs)) throw new Refusal(`The arc ${arcText(arc)} is there already.`);
}

export function addArc(sketch, arc) {
  const missing = [arc.tail, arc.head].find((name) => !vertexNamed(sketch, name));
  if (missing) throw new Refusal(`There is no vertex named ${missing} any more.`);
  requireAbsent(sketch, arc);
  const added = mirrorsOf(sketch, arc).map((ends) => ({ ...ends, weight: null }));
  return changed(sketch, { arcs: [...sketch.arcs, ...added] });
}

export function reverseArc(sketch, arc) {
  if (arc.tail === arc.head) throw new Refusal("A loop is its own reverse.");
  requireAbsent(sketch, opposite(arc));
  const chosen = mirrorsOf(sketch, arc);
  const turn = (old) => (isAmong(old, chosen) ? { ...opposite(old), weight: old.weight } : old);
  return changed(sketch, { arcs: sketch.arcs.map(turn) });
}

export function removeArc(sketch, arc) {
  const chosen = mirrorsOf(sketch, arc);
  return changed(sketch, { arcs: sketch.arcs.filter((other) => !isAmong(other, chosen)) });
}

/** Let an arc be explored one turn earlier (−1) or later (+1) among those of its tail. */
export function shiftArc(sketch, arc, step) {
  const siblings = arcsFrom(sketch, arc.tail);
  const turn = siblings.findIndex((other) => isSameArc(other, arc));
  const [one, other] = [siblings[turn], siblings[turn + step]];
  if (!one || !other) throw new Refusal(`${arcText(arc)} can go no further.`);
  const swapped = (old) => (old === one ? other : old === other ? one : old);
  return changed(sketch, { arcs: sketch.arcs.map(swapped) });
}

export const emptySketch = () => ({ vertices: [], arcs: [], doubled: false, arranged: false });

/** The sketch without what only the picture needs. */
export function withoutLooks({ vertices, arcs, doubled, arranged }) {
  return {
    vertices: vertices.map(({ name, origin, at }) => ({ name, origin, at })),
    arcs: arcs.map(({ tail, head, weight }) => ({ tail, head, weight })),
    doubled,
    arranged,
  };
}
