// The start of the device grant (RFC 8628), for a client that has no browser to be sent back to.

import { json } from "../../http/responses";
import { randomToken } from "../../protocol/random";
import type { App } from "../../runtime/app";
import { accessAsked } from "./access";
import { authenticate } from "./authenticate";
import { DEVICE_GRANT } from "./client-metadata";
import { requireGrantType, tokenClientOf } from "./clients";
import { DEVICE_CODE_MS, POLL_SECONDS } from "./limits";
import { formOf } from "./params";
import { openRequest, pageOf } from "./requests";
import { requireTurn } from "./turns";
import { newUserCode } from "./user-codes";

export async function authorizeDevice(app: App, request: Request): Promise<Response> {
  requireTurn(app, request);
  const params = await formOf(request);
  const client = await authenticate(app, request, params, "begin");
  requireGrantType(client, DEVICE_GRANT);
  const asked = { client: tokenClientOf(client), ...accessAsked(app, client, params) };

  const deviceCode = randomToken();
  let handle = { user_code: newUserCode() };
  while (!(await openRequest(app, handle, asked, DEVICE_CODE_MS, deviceCode)))
    handle = { user_code: newUserCode() };
  return json({
    device_code: deviceCode,
    ...handle,
    verification_uri: app.settings.url + pageOf({ user_code: "" }),
    verification_uri_complete: app.settings.url + pageOf(handle),
    expires_in: DEVICE_CODE_MS / 1000,
    interval: POLL_SECONDS,
  });
}
