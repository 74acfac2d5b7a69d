/** Those of RFC 7644, section 3.12, that we use. */
type ScimType =
  | "invalidFilter"
  | "invalidPath"
  | "invalidSyntax"
  | "invalidValue"
  | "noTarget"
  | "tooMany"
  | "uniqueness";

/** Its message goes to the customer's directory and to their owners' page, so it holds no secret. */
export class ScimError extends Error {
  constructor(
    readonly status: number,
    detail: string,
    readonly scimType?: ScimType,
    readonly headers: Record<string, string> = {},
  ) {
    super(detail);
  }
}

export function invalid(scimType: ScimType, detail: string): ScimError {
  return new ScimError(400, detail, scimType);
}

export function conflict(detail: string): ScimError {
  return new ScimError(409, detail, "uniqueness");
}

export function notFound(what: string): ScimError {
  return new ScimError(404, `There is no such ${what}.`);
}

export function unauthorized(): ScimError {
  const detail = "The bearer token is missing, unknown, revoked or expired.";
  return new ScimError(401, detail, undefined, { "www-authenticate": "Bearer" });
}

export function unavailable(detail: string): ScimError {
  return new ScimError(503, detail, undefined, { "retry-after": "5" });
}
