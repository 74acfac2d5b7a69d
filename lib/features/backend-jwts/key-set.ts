import { json } from "../../http/responses";
import { forAnyOrigin } from "../oauth-server/cors";
import { loadKeys } from "./keys";
import { KEY_SET_CACHE_SECONDS } from "./limits";

/** Read afresh, since a verifier comes here for a key that another instance has only just made. */
export const keySet = forAnyOrigin(async (app) => {
  const keys = (await loadKeys(app)).published.map((row): unknown => JSON.parse(row.public_key));
  return json({ keys }, 200, { "cache-control": `public, max-age=${KEY_SET_CACHE_SECONDS}` });
});
