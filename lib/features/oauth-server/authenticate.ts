// Which client is calling, and whether it has shown what it has to.

import { unescape as percentDecode } from "node:querystring";
import { digestOf } from "../../protocol/digest";
import { safeEqual } from "../../protocol/random";
import type { App } from "../../runtime/app";
import { type Client, requireClient } from "./clients";
import { OAuthError } from "./errors";
import type { Params } from "./params";
import { requireTurn } from "./turns";

const refused = (cause: string): OAuthError => new OAuthError("invalid_client", cause);

export async function authenticate(
  app: App,
  request: Request,
  params: Params,
  purpose: "begin" | "continue" = "continue",
): Promise<Client> {
  const basic = basicCredentials(request.headers);
  const [named, assertion] = [params.optional("client_id"), params.optional("client_assertion")];
  const secret = basic?.secret || params.optional("client_secret");
  if ((basic && named && basic.id !== named) || (secret && assertion))
    throw new OAuthError("invalid_request", "The client has identified itself in two ways.");

  const assertions = assertion ? await import("./assertions") : undefined;
  const id = basic?.id ?? named ?? assertions?.subjectOf(params);
  if (!id) throw refused("client_id is missing.");
  const client = await requireClient(app, id, purpose);

  const secretMethod = basic?.secret ? "client_secret_basic" : "client_secret_post";
  const method = assertion ? "private_key_jwt" : secret ? secretMethod : "none";
  if (!client.authMethods.includes(method))
    throw refused(`This client has to authenticate with ${client.authMethods.join(" or ")}.`);
  if (secret && !client.secretHash)
    throw refused("This client's secret is not set in auth.config.ts.");
  if (secret && !safeEqual(digestOf(secret), client.secretHash ?? ""))
    throw refused("The client's secret is wrong.");
  // Each one is remembered, and may have its keys fetched.
  if (assertion && !client.isInUse) requireTurn(app, request);
  await assertions?.verifyAssertion(app, client, params);
  return client;
}

/** Both parts are percent-encoded. A plus sign is left alone, since curl sends a base64 secret as it is. */
function basicCredentials(headers: Headers): { id: string; secret: string } | undefined {
  const [, encoded] = /^basic +(\S+)$/i.exec(headers.get("authorization") ?? "") ?? [];
  if (!encoded) return undefined;
  const [id = "", ...rest] = Buffer.from(encoded, "base64").toString().split(":");
  return { id: percentDecode(id), secret: percentDecode(rest.join(":")) };
}
