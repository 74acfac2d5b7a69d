// What a client sends, and how it reads the answer.

import { DEVICE_GRANT, oauthSteps } from "../../support/oauth";
import type { Client, OAuthRequest } from "../rules/oauth-model";
import type { World } from "./world";

export interface Reply {
  outcome: string;
  access_token?: string;
  refresh_token?: string;
  scope?: string;
}

/** OAuth's own errors are marked, since some have the name of one of Foyer's. */
export function outcomeOfReply({ error, error_description }: Record<string, string>): string {
  return error_description ? `OAuth ${error}` : (error ?? "ok");
}

export async function callAs(world: World, client: Client, endpoint: string, fields: object) {
  const sent = { ...fields, client_id: client.id, client_secret: client.secret };
  const answer = await oauthSteps(world.site).post(endpoint, sent);
  for (const name of ["access_token", "refresh_token", "device_code", "user_code"])
    world.secrets.add(answer[name]);
  return { ...answer, outcome: outcomeOfReply(answer) };
}

export function sendCode(world: World, request: OAuthRequest, client = request.client) {
  const { isDevice, code, proof } = request;
  const fields = isDevice
    ? { grant_type: DEVICE_GRANT, device_code: code }
    : { grant_type: "authorization_code", code, ...proof };
  return callAs(world, client, "token", fields);
}

export function sendRefresh(world: World, client: Client, refresh_token: string, scope?: string) {
  return callAs(world, client, "token", { grant_type: "refresh_token", refresh_token, scope });
}
