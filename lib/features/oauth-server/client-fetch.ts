// Fetches a URL that a client has supplied: its document, or its keys.

import { AuthError } from "../../protocol/errors";
import { parseJson } from "../../protocol/json";
import type { App } from "../../runtime/app";
import { describe } from "../../runtime/failures";
import { publicFetch } from "../../runtime/public-fetch";
import { OAuthError } from "./errors";
import { FETCH_TIMEOUT_MS, FETCHES_PER_MINUTE, MAX_METADATA_BYTES } from "./limits";

/** A host can send these for a while with nothing wrong in its document, as its firewall does with 403. */
const isPassing = (status: number): boolean => status >= 500 || [403, 408, 429].includes(status);

const unavailable = (cause: string, retryAfterSeconds?: number): OAuthError =>
  new OAuthError("temporarily_unavailable", cause, retryAfterSeconds);

/** One that we have a copy of, in the row `knownAs`, has a limit of its own, so that strangers cannot lock its client out. */
export async function fetchFromClient(
  app: App,
  url: string,
  knownAs?: string,
): Promise<{ body: unknown; headers: Headers }> {
  const { hostname } = new URL(url);
  const take = (key: string, limit: number): number =>
    app.limiter.take(`client fetch ${key}`, limit, app.now());
  const { known, host, all } = FETCHES_PER_MINUTE;
  const waitSeconds = knownAs ? take(knownAs, known) : take(hostname, host) || take("", all);
  if (waitSeconds > 0)
    throw unavailable(
      `Too much has been fetched from ${hostname} or for new clients. Wait a minute.`,
      waitSeconds,
    );

  const init = {
    headers: { accept: "application/json" },
    signal: AbortSignal.timeout(FETCH_TIMEOUT_MS),
  };
  const response = await publicFetch({ ...app.outside, maxBytes: MAX_METADATA_BYTES })(
    url,
    init,
  ).catch((error: unknown) => {
    // The cause is for the log alone: it would tell a stranger which names our own network has.
    app.log("warn", "a client's URL was not fetched", { host: hostname, cause: describe(error) });
    const kind = error instanceof AuthError ? error.failure?.kind : undefined;
    const rule = `It must be a public HTTPS URL that answers in ${FETCH_TIMEOUT_MS / 1000} seconds, with ${MAX_METADATA_BYTES} bytes or fewer.`;
    const cause = `The client's URL at ${hostname} could not be read. ${rule}`;
    throw !knownAs || kind === "configuration" || kind === "invalid_response"
      ? new OAuthError("invalid_client", cause)
      : unavailable(cause);
  });
  if (response.status === 200)
    return { body: parseJson(await response.text()), headers: response.headers };
  const cause = `The client's URL at ${hostname} answered ${response.status}. No redirect is followed.`;
  throw isPassing(response.status) ? unavailable(cause) : new OAuthError("invalid_client", cause);
}
