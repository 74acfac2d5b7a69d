import { AuthError } from "../../../lib/protocol/errors";

const PLACES: [RegExp, string][] = [
  [/^\/login\/second-factor/, "gate"],
  [/^\/login\?step=code/, "code_sent"],
  [/^\/login(?!\?done=)/, "unauthenticated"],
  [/^\/api\/auth\/login\//, "sent_to_provider"],
  [/^\/settings\/authenticator/, "must_enrol"],
  [/^\/org\/access\//, "requirement_unmet"],
];

/** One word for how a request ended: its error, its status, the detour that it took, or "ok". */
export function outcomeOf(result: unknown): string {
  if (typeof result !== "string") return "ok";
  const [, error, status] = /[?&]error=(\w+)|^NEXT_HTTP_ERROR_FALLBACK;(\d+)/.exec(result) ?? [];
  return error ?? status ?? PLACES.find(([place]) => place.test(result))?.[1] ?? "ok";
}

/** The same for code that throws its refusals. */
export async function outcomeOfCall(call: () => Promise<unknown>): Promise<string> {
  try {
    return outcomeOf(await call());
  } catch (error) {
    if (error instanceof AuthError) return error.exactCode;
    throw error;
  }
}
