// Refusals in OAuth's own words, which are for a client's developer and so are in English.

import { noteRefusal, reportRefused } from "../../http/refused-attempts";
import { json } from "../../http/responses";
import type { App } from "../../runtime/app";

const STATUS = {
  invalid_request: 400,
  invalid_client: 401,
  invalid_grant: 400,
  invalid_scope: 400,
  invalid_target: 400,
  invalid_client_metadata: 400,
  invalid_redirect_uri: 400,
  unauthorized_client: 400,
  unsupported_grant_type: 400,
  unsupported_response_type: 400,
  authorization_pending: 400,
  slow_down: 400,
  access_denied: 400,
  expired_token: 400,
  too_many_requests: 429,
  server_error: 500,
  temporarily_unavailable: 503,
};

/** Its message goes to the client and the log, and must hold no secret. */
export class OAuthError extends Error {
  readonly status: number;

  constructor(
    readonly code: keyof typeof STATUS,
    description: string,
    readonly retryAfterSeconds?: number,
  ) {
    // RFC 6749 allows only these characters.
    super(description.replaceAll('"', "'").replace(/[^ -[\]-~]/g, "?"));
    this.status = STATUS[code];
  }

  get fields(): Record<"error" | "error_description", string> {
    return { error: this.code, error_description: this.message };
  }
}

/** Logs a refusal, and puts it in the trail. An outage must not read as a dead grant, which a client would drop. */
export async function explain(app: App, thrown: unknown): Promise<OAuthError> {
  if (thrown instanceof OAuthError) {
    const { code, message: cause } = thrown;
    if (code === "authorization_pending" || code === "slow_down") return thrown;
    app.log("warn", "OAuth request refused", { code, cause });
    await noteRefusal(app, "api_token", "invalid_token", { detail: `OAuth ${code}` });
    return thrown;
  }
  const code = await reportRefused(app, "api_token", "OAuth request refused", thrown);
  if (code === "request_too_large")
    return new OAuthError("invalid_request", "The request is too large.");
  return code === "store_unavailable"
    ? new OAuthError("temporarily_unavailable", "The database cannot be reached. Try again.")
    : new OAuthError("server_error", "Something went wrong on the server.");
}

export function failure({ fields, status, retryAfterSeconds }: OAuthError): Response {
  return json(fields, status, {
    ...(status === 401 && { "www-authenticate": 'Basic realm="OAuth"' }),
    ...(retryAfterSeconds && { "retry-after": String(retryAfterSeconds) }),
  });
}
