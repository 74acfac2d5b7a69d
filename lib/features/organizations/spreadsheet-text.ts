// A spreadsheet guesses what each cell of a CSV file is, even a quoted one. An apostrophe keeps it text.

/** In any language, a date or an amount has a digit, and a truth value is a single word. */
function isPlainlyText(cell: string): boolean {
  if (!/^\p{L}/u.test(cell)) return false;
  return cell.includes("@") || (!/\p{N}/u.test(cell) && /\s\p{L}/u.test(cell));
}

/** Where the list separator is a semicolon, as in German, a cell can begin in the middle of ours. */
const INNER_FORMULA = /([;\t\r\n][ "]*)(?=[=+\-@＝＋－＠])/g;

export function asText(cell: string): string {
  const text = cell.replace(INNER_FORMULA, "$1'");
  return text === "" || isPlainlyText(text) ? text : `'${text}`;
}
