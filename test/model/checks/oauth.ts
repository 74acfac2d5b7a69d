// A grant's code and refresh tokens are spent by use, so they are tried only where they have to be refused.
import { expect } from "vitest";
import { isSecurityEmail } from "../../support/mail";
import { suspensionOf } from "../rules/grants";
import { type Account, isLive, type Model } from "../rules/model";
import { works } from "../rules/oauth-grants";
import { grantsOf, hasOAuth, isWithdrawn, type OAuthGrant } from "../rules/oauth-model";
import { sendCode, sendRefresh } from "../world/oauth";
import type { World } from "../world/world";

/** Why each was refused when it was last tried. */
const triedFor = new WeakMap<OAuthGrant, string>();

function refusalOf(model: Model, { client, request, pairs }: OAuthGrant) {
  if (client.isForgotten || isWithdrawn(model, client)) return ["OAuth invalid_client"];
  const hasExpired = request.isDevice && pairs.length === 0 && model.now > request.expiresAt;
  return ["OAuth invalid_grant", ...(hasExpired ? ["OAuth expired_token"] : [])];
}

export async function checkStoppedGrants(world: World, isThorough: boolean) {
  const { model } = world;
  if (!hasOAuth(model)) return;
  const stopped = grantsOf(model).filter((grant) => !works(model, grant));
  for (const grant of stopped) {
    const cause = grant.endedWhen ?? suspensionOf(model, grant);
    const isNews = triedFor.get(grant) !== cause;
    if (!isNews && !(isThorough && stopped.slice(-5).includes(grant))) continue;
    triedFor.set(grant, cause);

    const { client, request, pairs } = grant;
    const latest = pairs.at(-1);
    if (latest && !latest.refresh) continue;
    const { outcome } = await (latest
      ? sendRefresh(world, client, latest.refresh)
      : sendCode(world, request));
    const what = latest ? "a refresh token" : "a code";
    expect(refusalOf(model, grant), `${what} of ${grant.name}, after "${cause}"`).toContain(
      outcome,
    );
    model.met.add(`${what} is refused: ${cause}`);
    if (cause !== "it expired")
      model.met.add(`${what} is refused ${isLive(grant) ? "for now" : "for good"}`);
  }
}

/** Each of the user's verified addresses gets one security email, which has this text. */
export function expectTold({ mails }: World, { identities }: Account, what: string, text = "") {
  const addresses = identities.flatMap(({ isVerified, address }) => (isVerified ? address : []));
  const told = mails.filter((mail) => isSecurityEmail(mail) && mail.text.includes(text));
  expect(told.map(({ to }) => to).sort(), `who was told of ${what}`).toEqual(
    [...new Set(addresses)].sort(),
  );
}

/** Call it before a step, and what it returns once the model has followed. A reuse is a refusal, and yet a change. */
export function watchReuse(world: World) {
  const live = grantsOf(world.model).filter(isLive);
  return () => {
    const ended = live.filter(({ endedWhen }) => endedWhen?.endsWith("came again"));
    const entries = world.trail.filter(
      ({ name, detail }) => name === "app_token_reused" && live.some(({ id }) => id === detail),
    );
    expect(
      entries.map(({ detail }) => detail),
      "the reuses in the trail",
    ).toEqual(ended.map(({ id }) => id));
    for (const { account } of ended) expectTold(world, account, "a reuse");
  };
}
