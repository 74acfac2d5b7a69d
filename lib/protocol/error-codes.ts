import { en } from "../messages/en";
import type { ErrorCode } from "../messages/types";

export type { ErrorCode };

/** In English, and safe to show. */
export const errorMessages = Object.fromEntries(
  Object.entries(en).flatMap(([key, text]) =>
    key.startsWith("error.") ? [[key.slice("error.".length), text]] : [],
  ),
) as Record<ErrorCode, string>;

export function isErrorCode(value: unknown): value is ErrorCode {
  return typeof value === "string" && Object.hasOwn(errorMessages, value);
}

/** In Foyer's own English. A page takes its sentence from a translator's `error`. */
export function messageFor(code: ErrorCode, providerName: string = en["method.unknown"]): string {
  return errorMessages[code].replace("{provider}", () => providerName);
}
