import { type ErrorCode, type ExactCode, messageFor, nearestCode } from "./error-codes";

export type FailureKind =
  "dns" | "tls" | "timeout" | "connection" | "http" | "invalid_response" | "configuration";

/** What went wrong at the provider's end, as opposed to with one visitor's sign-in. */
export interface Failure {
  kind: FailureKind;
  status?: number;
  retryAfterMs?: number;
  /** The server itself has said that it will pass. */
  isTemporary?: boolean;
  /** It came at a step that `warmUp` takes too, such as a login, so that can show it to be over. */
  isMetByWarmUp?: boolean;
}

/** Whom and what a refusal concerns, for the trail. It is never shown to whoever was refused. */
export interface Concerned {
  userId?: string;
  email?: string;
  organizationId?: string;
}

const BRAND = Symbol.for("foyer.AuthError");

/** `message` is safe to show. `detail` is for the log, and never holds a secret or a token. */
export class AuthError extends Error {
  override readonly name = "AuthError";
  readonly [BRAND] = true;
  /** The nearest of these to `exactCode`. */
  readonly code: ErrorCode;
  readonly failure?: Failure;
  concerned?: Concerned;

  constructor(
    readonly exactCode: ExactCode,
    readonly detail: string = "",
    options: { cause?: unknown; failure?: Failure } = {},
  ) {
    super(messageFor(exactCode), { cause: options.cause });
    this.code = nearestCode(exactCode);
    this.failure = options.failure;
  }

  // Each of Next's bundles has its own copy of this class, and errors cross between them.
  static override [Symbol.hasInstance](value: unknown): boolean {
    return typeof value === "object" && value !== null && BRAND in value;
  }
}

/** Adds whom an error concerns, as far as that is not known yet, and returns it. */
export function concerning<Thrown>(error: Thrown, concerned: Concerned): Thrown {
  if (!(error instanceof AuthError)) return error;
  const known = Object.entries(error.concerned ?? {}).filter(([, value]) => value);
  error.concerned = { ...concerned, ...Object.fromEntries(known) };
  return error;
}

/** The same for a `catch`. */
export function rethrowAbout(concerned: Concerned): (error: unknown) => never {
  return (error) => {
    throw concerning(error, concerned);
  };
}

export function invalidResponse(detail: string): AuthError {
  return new AuthError("provider_response_invalid", detail, {
    failure: { kind: "invalid_response" },
  });
}

/** The same error, with a word on what the developer can do. */
export function withAdvice({ exactCode, detail, failure }: AuthError, advice: string): AuthError {
  return new AuthError(exactCode, `${detail}. ${advice}`, { failure });
}

/** Outside text made fit for `detail`: short, quoted and on one line. */
export function quote(value: unknown): string {
  return (JSON.stringify(value) ?? "nothing").slice(0, 200);
}
