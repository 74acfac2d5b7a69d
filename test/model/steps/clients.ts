// What a client does itself: it registers, asks, redeems its code, refreshes and revokes.
import { expect } from "vitest";
import { CLI_REDIRECT, DEVICE_GRANT, oauthSteps } from "../../support/oauth";
import { isOpen } from "../rules/consent";
import { isLive, refuseIf } from "../rules/model";
import { keepClient, type RefreshUse, redeem, refresh, revoke } from "../rules/oauth-grants";
import {
  type Client,
  grantsOf,
  hasOAuth,
  type OAuthGrant,
  type OAuthRequest,
  type Pair,
  requireClient,
} from "../rules/oauth-model";
import { callAs, outcomeOfReply, type Reply, sendCode, sendRefresh } from "../world/oauth";
import { DECLARED_CLIENT, LIFETIMES, SCOPES } from "../world/settings";
import type { World } from "../world/world";
import type { Step, Steps } from "./step";

/** Few, so that users often have several grants to one. */
const MAX_REGISTERED = 2;
const MAX_OPEN_REQUESTS = 2;

function someClient({ dice, model }: World) {
  return dice.mostly([DECLARED_CLIENT, ...model.clients.slice(-4)], (one) => !one.isForgotten);
}

/** Now and then another has got hold of what is this one's. */
const mostlyItself = (world: World, client: Client) =>
  world.dice.chance(0.1) ? someClient(world) : client;

function register(world: World): Step | undefined {
  const { dice, model } = world;
  const known = model.clients.filter((one) => !one.isForgotten);
  if (known.length >= MAX_REGISTERED) return undefined;
  const [name, hasSecret] = [model.newName("Example app"), dice.chance(0.5)];
  const refreshes = known.some((one) => !one.refreshes) || dice.chance(0.4);
  let answer: Record<string, string>;
  return {
    words: `${name} registers${refreshes ? "" : ", and will not refresh"}`,
    async send() {
      answer = await oauthSteps(world.site).register({
        client_name: name,
        redirect_uris: [CLI_REDIRECT],
        grant_types: ["authorization_code", DEVICE_GRANT, ...(refreshes ? ["refresh_token"] : [])],
        token_endpoint_auth_method: hasSecret ? "client_secret_post" : "none",
      });
      world.secrets.add(answer.client_secret);
      return outcomeOfReply(answer);
    },
    rule() {
      refuseIf(!hasOAuth(model), "feature_off");
      const [{ client_id: id, client_secret: secret }, { now }] = [answer, model];
      model.clients.push({ id, name, secret, refreshes, keptUntil: now + LIFETIMES.unusedClient });
    },
  };
}

async function askByBrowser(world: World, client: Client, scope: string) {
  const { response, handle, proof } = await oauthSteps(world.site).authorize({
    client_id: client.id,
    scope,
  });
  if (handle.request) return { outcome: "ok", handle, proof };
  // With no redirect to trust, the refusal is a page.
  const [, error, own] = /<code>(\w+):|"error":"(\w+)"/.exec(await response.text()) ?? [];
  return { outcome: error ? `OAuth ${error}` : (own ?? (await world.outcomeIn(response))) };
}

async function askAsDevice(world: World, client: Client, scope: string) {
  const { outcome, user_code, device_code } = await callAs(world, client, "device", { scope });
  return { outcome, handle: { user_code }, code: device_code };
}

function ask(world: World, isDevice: boolean): Step | undefined {
  const { dice, model } = world;
  if (model.requests.filter((one) => isOpen(model, one)).length >= MAX_OPEN_REQUESTS) return;
  const [client, name] = [
    someClient(world),
    model.newName(isDevice ? "device request" : "request"),
  ];
  const scopes = Object.keys(SCOPES).filter(() => dice.chance(0.6));
  const isOffline = dice.chance(0.2);
  const scope = [...scopes, ...(isOffline ? ["offline_access"] : [])].join(" ");
  let given: Partial<OAuthRequest>;
  return {
    words: `${client.name} makes ${name}, for [${scope}]`,
    async send() {
      const { outcome, ...rest } = await (isDevice ? askAsDevice : askByBrowser)(
        world,
        client,
        scope,
      );
      given = rest;
      return outcome;
    },
    rule() {
      requireClient(model, client);
      keepClient(model, client, LIFETIMES.askingClient);
      model.requests.push({
        ...{ handle: {}, ...given, name, client, isDevice, scopes },
        refreshes: client.refreshes || isOffline,
        expiresAt: model.now + (isDevice ? LIFETIMES.deviceRequest : LIFETIMES.request),
      });
    },
  };
}

/** A call to the token endpoint. Whether it is new or a repeat, it must bring the grant's latest pair. */
function askForTokens(
  words: string,
  send: () => Promise<Reply>,
  rule: (reply: Reply) => OAuthGrant,
): Step {
  let reply: Reply;
  return {
    words,
    canWait: true,
    async send() {
      reply = await send();
      return reply.outcome;
    },
    rule() {
      const { pairs, request } = rule(reply);
      const { access, refresh: next, scopes } = pairs.at(-1);
      // The walk reports a refusal that the model has not expected.
      if (reply.outcome !== "ok") return;
      expect(reply, "the answer").toMatchObject({
        access_token: access,
        scope: ["profile", ...scopes].join(" "),
      });
      expect(reply.refresh_token, "the refresh token").toBe(next);
      expect(next !== undefined, "whether it can refresh").toBe(request.refreshes);
    },
  };
}

function redeemCode(world: World, request?: OAuthRequest, client = request?.client) {
  if (!request?.code) return undefined;
  return askForTokens(
    `${client.name} sends the code of ${request.name}`,
    () => sendCode(world, request, client),
    (reply) => {
      redeem(world.model, request, client, reply);
      return request.grant;
    },
  );
}

const redeeming =
  (isWanted: (request: OAuthRequest, world: World) => unknown): Steps[string][1] =>
  (world) => {
    const wanted = world.model.requests.filter((one) => isWanted(one, world));
    const request = world.dice.one(wanted.slice(-3));
    return request && redeemCode(world, request, mostlyItself(world, request.client));
  };

const awaitsRedemption = ({ grant }: OAuthRequest) => grant?.pairs.length === 0 && isLive(grant);

/** Each pair of the live grants, with its grant. */
const livePairs = ({ model }: World) =>
  grantsOf(model)
    .filter(isLive)
    .flatMap((grant) => grant.pairs.map((pair) => ({ grant, pair })));

export function useRefreshToken(world: World, use: RefreshUse): Step {
  const { grant, pair, client, scope } = use;
  return askForTokens(
    `${client.name} sends refresh token ${grant.pairs.indexOf(pair) + 1} of ${grant.name}${scope ? `, for ${scope}` : ""}`,
    () => sendRefresh(world, client, pair.refresh, scope),
    (reply) => {
      refresh(world.model, use, reply);
      return grant;
    },
  );
}

const refreshing =
  (isWanted: (pair: Pair, now: number) => boolean): Steps[string][1] =>
  (world) => {
    const { dice, model } = world;
    const chosen = dice.one(
      livePairs(world).filter(({ pair }) => pair.refresh && isWanted(pair, model.now)),
    );
    const scope = dice.chance(0.3) ? dice.one(Object.keys(SCOPES)) : undefined;
    return (
      chosen &&
      useRefreshToken(world, { ...chosen, client: mostlyItself(world, chosen.grant.client), scope })
    );
  };

const revoking =
  (kind: "access" | "refresh"): Steps[string][1] =>
  (world) => {
    const { dice, model } = world;
    const { grant, pair } = dice.one(livePairs(world).filter((one) => one.pair[kind])) ?? {};
    if (!grant) return undefined;
    // An old access token may be unknown by now, and so nobody's.
    const client = pair === grant.pairs.at(-1) ? mostlyItself(world, grant.client) : grant.client;
    return {
      words: `${client.name} revokes ${kind} token ${grant.pairs.indexOf(pair) + 1} of ${grant.name}`,
      send: async () => (await callAs(world, client, "revoke", { token: pair[kind] })).outcome,
      rule() {
        requireClient(model, client);
        refuseIf(client !== grant.client, "OAuth invalid_grant");
        revoke(model, grant, pair, kind);
      },
    };
  };

const isPrompt = ({ spentAt }: Pair, now: number) => now - spentAt < LIFETIMES.refreshRepeat;

export const clients: Steps = {
  "register a client": [25, register],
  "ask by the code flow": [45, (world) => ask(world, false)],
  "ask by a device code": [35, (world) => ask(world, true)],
  "redeem a code": [130, redeeming((one) => !one.isDevice && awaitsRedemption(one))],
  "redeem a device code": [130, redeeming((one) => one.isDevice && awaitsRedemption(one))],
  "poll in vain": [5, redeeming((one) => one.isDevice && !one.grant?.pairs.length)],
  "redeem a code again": [7, redeeming(({ grant }) => grant?.pairs.length && isLive(grant))],
  refresh: [70, refreshing(({ spentAt }) => !spentAt)],
  "repeat a refresh promptly": [150, refreshing(isPrompt)],
  "reuse a refresh token late": [
    5,
    refreshing((pair, now) => pair.spentAt && !isPrompt(pair, now)),
  ],
  "give an access token up": [9, revoking("access")],
  "give a refresh token up": [6, revoking("refresh")],
};
