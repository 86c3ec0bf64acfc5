// A place in a course, and its form in the address: #lesson=NAME&stop=NAME&step=N&embed.

/** A lesson is named by its slug or its place from 1, and a stop by its slug or its `number`. */
function named(items, name) {
  const hasNumber = ({ number }, index) => (number ?? index + 1) === Number(name);
  return items.find(({ slug }) => slug === name) ?? items.find(hasNumber);
}

/** What the address does not name is taken from the start. `isKnown` says whether all was found. */
export function placeIn(hash, lessons) {
  const fields = new URLSearchParams(hash.slice(1));
  const lesson = fields.has("lesson") ? named(lessons, fields.get("lesson")) : lessons[0];
  const stop = fields.has("stop")
    ? lesson && named(lesson.stops, fields.get("stop"))
    : lesson?.stops[0];
  const step = fields.get("step") ?? "";
  return {
    lesson: lesson ?? lessons[0],
    stop: stop ?? (lesson ?? lessons[0]).stops[0],
    step: stop && /^\d{1,9}$/.test(step) ? Number(step) : null,
    isEmbedded: fields.has("embed"),
    isKnown: Boolean(stop),
  };
}

export function hashOf({ lesson, stop, step = null, isEmbedded = false }) {
  const fields = new URLSearchParams({ lesson: lesson.slug, stop: stop.slug });
  return `#${fields}${isEmbedded ? "&embed" : ""}${step === null ? "" : `&step=${step}`}`;
}

/** The stop before (-1) or after (1) this one, across lessons, or undefined at an end. */
export function neighbour(lessons, { stop }, direction) {
  const places = lessons.flatMap((lesson) => lesson.stops.map((each) => ({ lesson, stop: each })));
  return places[places.findIndex((place) => place.stop === stop) + direction];
}
