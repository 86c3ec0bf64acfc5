// The room that a text needs, guessed as layout.py does, so that it is the same on every machine.

const FULL_WIDTH =
  /[…\u3000-\u30ff\uff01-\uff60\p{Script=Han}\p{Script=Hangul}\p{Emoji_Presentation}]/u;
// A word, or a short bubble in brackets.
const UNBROKEN = /\([^()]{1,30}\)\S*|\S+/g;

function letterWidth(letter) {
  if (/\p{Mn}/u.test(letter)) return 0;
  if (FULL_WIDTH.test(letter)) return 1;
  if ("mwMW".includes(letter)) return 0.86;
  if (/\p{Uppercase}/u.test(letter)) return 0.68;
  return "iljt.,:;'| ".includes(letter) ? 0.32 : 0.56;
}

export function textWidth(text, size) {
  return size * [...text].reduce((sum, letter) => sum + letterWidth(letter), 0);
}

/** A sentence in lines of at most `width`. A longer word gets a line to itself. */
export function wrapped(sentence, size, width) {
  const lines = [];
  for (const word of sentence.match(UNBROKEN) ?? []) {
    const fits = lines.length > 0 && textWidth(`${lines.at(-1)} ${word}`, size) <= width;
    lines.push(fits ? `${lines.pop()} ${word}` : word);
  }
  return lines;
}
