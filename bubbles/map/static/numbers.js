// Numbers as the map writes them. They round as short_number and exact_number do in Python.

const format = (options) => new Intl.NumberFormat("en", options).format;
const withAllDigits = format({ maximumSignificantDigits: 21 });

/** A number that the user chose, such as a threshold. */
export const exactNumber = (value) => withAllDigits(value + 0);

/** A measured number in three digits, or whole from 100 on. */
export function shortNumber(value) {
  const rounded = Math.abs(value) < 100 ? value.toPrecision(3) : value.toFixed(0);
  return exactNumber(Number(rounded));
}
