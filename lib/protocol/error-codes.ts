import { en } from "../messages/en";
import { type ErrorCode, type ExactCode, FURTHER_CODES } from "../messages/types";

export type { ErrorCode, ExactCode };

/** In English, and safe to show. */
export const errorMessages = Object.fromEntries(
  Object.entries(en).flatMap(([key, text]) =>
    key.startsWith("error.") ? [[key.slice("error.".length), text]] : [],
  ),
) as Record<ExactCode, string>;

const isFurther = (code: string): code is keyof typeof FURTHER_CODES =>
  Object.hasOwn(FURTHER_CODES, code);

export function isExactCode(value: unknown): value is ExactCode {
  return typeof value === "string" && Object.hasOwn(errorMessages, value);
}

export function isErrorCode(value: unknown): value is ErrorCode {
  return isExactCode(value) && !isFurther(value);
}

export function nearestCode(code: ExactCode): ErrorCode {
  return isFurther(code) ? FURTHER_CODES[code] : code;
}

/** What a page has been sent back with. */
export interface PageError {
  /** The nearest of these to `exactError`. */
  error?: ErrorCode;
  /** For `t.error`. A later version may add to these. */
  exactError?: ExactCode;
}

export function errorIn({ error }: Record<string, string | undefined>): PageError {
  return isExactCode(error) ? { error: nearestCode(error), exactError: error } : {};
}

/** In Foyer's own English. A page takes its sentence from a translator's `error`. */
export function messageFor(code: ExactCode, providerName: string = en["method.unknown"]): string {
  return errorMessages[code].replace("{provider}", () => providerName);
}
