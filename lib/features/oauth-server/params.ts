import { MAX_FORM_BYTES, requireWithinLimits } from "../../http/field-limits";
import { readCapped } from "../../protocol/body";
import { AuthError } from "../../protocol/errors";
import { OAuthError } from "./errors";

/** A request's parameters, by RFC 6749, section 3.1: an empty one is absent, and none may have two values. */
export class Params {
  constructor(private readonly all: URLSearchParams) {
    requireWithinLimits(all);
  }

  optional(name: string): string | undefined {
    const values = new Set(this.all.getAll(name).filter(Boolean));
    if (values.size <= 1) return [...values][0];
    const code = name === "resource" ? "invalid_target" : "invalid_request";
    throw new OAuthError(code, `${name} was given more than once.`);
  }

  required(name: string): string {
    const value = this.optional(name);
    if (value === undefined) throw new OAuthError("invalid_request", `${name} is missing.`);
    return value;
  }
}

/** Never the query, which ends up in logs. */
export async function formOf(request: Request): Promise<Params> {
  const body = await readCapped(request, MAX_FORM_BYTES);
  if (body === undefined) throw new AuthError("request_too_large", `over ${MAX_FORM_BYTES} bytes`);
  if (body.startsWith("{"))
    throw new OAuthError(
      "invalid_request",
      "Send a form (application/x-www-form-urlencoded), not JSON.",
    );
  return new Params(new URLSearchParams(body));
}
