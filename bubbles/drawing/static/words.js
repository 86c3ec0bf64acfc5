// Numbers, lists and names, as a reader sees them.

/** The combining mark that follows each letter of a twin's name. */
export const OVERLINE = "\u0305";

export const withoutOverlines = (text) => text.replaceAll(OVERLINE, "");
export const formatNumber = new Intl.NumberFormat("en").format;
export const joinWithAnd = (words) => new Intl.ListFormat("en-GB").format(words);
export const joinWithOr = (words) =>
  new Intl.ListFormat("en-GB", { type: "disjunction" }).format(words);
