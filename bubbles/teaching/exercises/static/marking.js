// Marks an answer by looking it up in a response that `exercise.py` wrote.
// A verdict is {isRight, headline, reasons}. `picked` is a Set of the response's options.

const verdict = (isRight, headline, reasons) => ({ isRight, headline, reasons });
const howMany = (count) => (count === 1 ? "1 is" : `${count} are`);

/** The answer must hold all the right options, and no other. */
export function markAll({ options }, picked) {
  const missed = options.filter((option) => option.isRight && !picked.has(option));
  const extra = options.filter((option) => !option.isRight && picked.has(option));
  const reasonsFor = (some) => some.map(({ reason }) => reason);
  if (!missed.length && !extra.length) {
    return verdict(true, "Right.", reasonsFor(options.filter((option) => option.isRight)));
  }
  const faults = [
    missed.length && `${howMany(missed.length)} missing`,
    extra.length && `${howMany(extra.length)} wrong`,
  ];
  const headline = `Not quite: ${faults.filter(Boolean).join(", and ")}.`;
  return verdict(false, headline, reasonsFor([...missed, ...extra]));
}

/** Any one right option will do. */
export function markOne({ isRight, reason }) {
  return verdict(isRight, isRight ? "Right." : "Not quite.", [reason]);
}

/** The number of a set of options: bit k says whether it holds option k. */
export function numberOf({ options }, picked) {
  return options.reduce((sum, option, bit) => sum + (picked.has(option) << bit), 0);
}

/** One more set for a collection. `found` holds the numbers of the wanted sets given so far. */
export function markSet({ wanted, sentences, sentenceOf }, number, found) {
  const reasons = [sentences[sentenceOf[number]]];
  if (!(number in wanted)) return verdict(false, "That is no bubble.", reasons);
  if (found.has(number)) return verdict(false, `You already have ${wanted[number]}.`, []);
  return verdict(true, `Yes, ${wanted[number]} is a bubble.`, reasons);
}

/** The claim that a collection is complete. */
export function markCollection({ wanted, sentences, sentenceOf }, found) {
  const missing = Object.keys(wanted).filter((number) => !found.has(Number(number)));
  if (!missing.length) return verdict(true, `Right: those are all ${found.size}.`, []);
  const example = `For one, ${sentences[sentenceOf[missing[0]]]}`;
  return verdict(false, `Not quite: ${howMany(missing.length)} missing.`, [example]);
}
