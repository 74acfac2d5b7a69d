// Run as a process, since Node reads NODE_EXTRA_CA_CERTS only as it starts. For each provider in
// the environment, prints the subject of a whole sign-in or why that failed.

import { parseSettings } from "../../lib/config/settings";
import { allFeatures } from "../../lib/features";
import { createApp } from "../../lib/runtime/app";

const { env } = process;
const app = createApp({ ...allFeatures, settings: parseSettings(env), env, config: { log() {} } });
const outcomes = {};

for (const { id, strategy } of app.providers.values()) {
  const request = { redirectUri: "http://localhost/callback", state: "state" };
  try {
    const { url, remember } = await strategy.authorize(request);
    const approval = await fetch(url, { redirect: "manual" });
    const params = new URL(approval.headers.get("location")).searchParams;
    const { claims } = await strategy.callback({ ...request, params, remembered: remember });
    outcomes[id] = claims.sub;
  } catch (error) {
    outcomes[id] = error.detail ?? String(error);
  }
}
await app.store.close();
// Nothing calls exit: the process ends only if no retry timer or connection holds it.
console.log(JSON.stringify(outcomes));
