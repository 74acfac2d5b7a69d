// What both databases share, so that a value reads back as it was written or is refused.

/** A number if that both holds and prints the integer exactly, and otherwise a bigint. */
export function exactInteger(value: bigint | string): number | bigint {
  const number = Number(value);
  const isExact =
    Number.isSafeInteger(number) ||
    (BigInt(number) === BigInt(value) && String(number) === String(value));
  return isExact ? number : BigInt(value);
}

/** Both drivers would put U+FFFD in place of a lone surrogate, and SQLite's would stop at a NUL. */
export function isStorableText(text: string): boolean {
  return text.isWellFormed() && !text.includes("\0");
}

export const STORABLE_TEXT =
  "text with no NUL character and no lone surrogate, which toWellFormed() replaces";
