// A user looks at a client's request, and allows or denies it.
import { expect } from "vitest";
import { oauthSteps } from "../../support/oauth";
import { expectTold } from "../checks/oauth";
import { allow, isGone, isOpen, openRequest, requireUnlapsed } from "../rules/consent";
import { requireRecent, requireSession } from "../rules/grants";
import { type Account, isLive, type Organization, refuseIf, type Session } from "../rules/model";
import { grantsOf, hasOAuth, type OAuthRequest } from "../rules/oauth-model";
import { outcomeOf } from "../world/outcomes";
import type { World } from "../world/world";
import { latestIn, named, type Step, type Steps, someSession } from "./step";

/** Each is probed after every step. */
const MAX_GRANTS = 6;
const PAGE_AFTER = { allow: "allowed", deny: "denied" };

const organizationsOf = ({ model }: World, account?: Account) =>
  model.settings.organizations ? model.organizations.filter((one) => one.members.has(account)) : [];

function someRequest({ dice, model }: World) {
  const latest = model.requests.slice(-4);
  if (latest.some((one) => isOpen(model, one)) || dice.chance(0.1))
    return dice.mostly(latest, (one) => isOpen(model, one));
}

/** Mostly the user who has it already, if there is one. */
function someoneFor(world: World, { account }: OAuthRequest, isPromising = (_: Session) => true) {
  const isAnyone = !account || world.dice.chance(0.3);
  return someSession(world, (one) => (isAnyone || one.account === account) && isPromising(one));
}

/** The page's step, or else why it is closed. */
async function look(world: World, { browser, account }: Session, request: OAuthRequest) {
  const page = await oauthSteps(world.site).page(browser, request.handle);
  // To the user who has answered, that is news and no refusal.
  const isOwn = request.answer && request.account === account && !isGone(request);
  if (isOwn && page.error === "app_request_expired") return "code_lapsed";
  return typeof page === "string" ? outcomeOf(page) : (page.error ?? page.step);
}

function open(world: World, session: Session, request: OAuthRequest): Step {
  const { model } = world;
  let seen: string;
  return {
    words: `${named(session)} opens ${request.name}`,
    by: () => session,
    opensPage: true,
    async send() {
      seen = await look(world, session, request);
      return ["question", ...Object.values(PAGE_AFTER)].includes(seen) ? "ok" : seen;
    },
    rule() {
      requireSession(model, session);
      refuseIf(!hasOAuth(model), "404");
      refuseIf(session.impersonator, "403");
      openRequest(model, session, request);
      requireUnlapsed(model, request);
      if (!request.answer) requireRecent(model, session);
      expect(seen, "what the page shows").toBe(PAGE_AFTER[request.answer] ?? "question");
    },
  };
}

function decide(
  world: World,
  shownIn: Session,
  request: OAuthRequest,
  answer: "allow" | "deny",
  organization?: Organization,
): Step {
  const { model } = world;
  // With no organization, the form says "none", or its choice has been left empty.
  const isUnchosen = !organization && world.dice.chance(0.25);
  let code: string | undefined;

  /** Some refusals are left to the page that the answer leads back to. */
  async function outcomeOnPage() {
    await world.settled();
    const entries = world.trail.length;
    const seen = await look(world, latestIn(shownIn), request);
    await world.settled();
    world.trail.length = entries;
    if (seen === PAGE_AFTER[answer]) return "ok";
    return Object.values(PAGE_AFTER).includes(seen) ? "answered_otherwise" : seen;
  }

  return {
    words: `${named(shownIn)} answers ${request.name} with ${answer}${organization ? `, for ${organization.slug}` : ""}`,
    canWait: true,
    by: () => latestIn(shownIn),
    async send() {
      const response = await latestIn(shownIn).browser.post("/api/auth/oauth/consent", {
        ...{ ...request.handle, answer, shownTo: shownIn.account.id },
        organization: organization?.id ?? (isUnchosen ? "" : "none"),
      });
      const target = URL.parse(response.headers.get("location") ?? "");
      code = target?.searchParams.get("code") ?? undefined;
      world.secrets.add(code);
      if (code) return answer === "allow" ? "ok" : "a code";
      const outcome = await world.outcomeIn(response);
      if (answer === "deny" && outcome === "access_denied") return "ok";
      return outcome === "ok" ? outcomeOnPage() : outcome;
    },
    rule() {
      const session = latestIn(shownIn);
      const { account } = session;
      refuseIf(!hasOAuth(model), "feature_off");
      requireSession(model, session);
      refuseIf(account !== shownIn.account, "user_switched");
      refuseIf(session.impersonator, "impersonating");
      openRequest(model, session, request);
      requireUnlapsed(model, request);
      if (request.answer) {
        refuseIf(request.answer !== answer, "answered_otherwise");
        // A client that got a redeemed code again would end its own grant.
        const isSpent = request.isDevice || request.grant?.pairs.length > 0;
        expect([undefined, !isSpent && request.code], "the second code").toContain(code);
        model.met.add("a request is answered twice");
        return;
      }
      if (answer === "deny") return Object.assign(request, { answer, account });

      requireRecent(model, session);
      refuseIf(isUnchosen && organizationsOf(world, account).length > 0, "organization_unchosen");
      allow(model, session, request, organization);
      expect(code === undefined, "whether the browser has got no code").toBe(request.isDevice);
      request.code ??= code;
      expectTold(world, account, "the app", request.client.name);
    },
  };
}

const answering =
  (answer: "allow" | "deny", isForOrganization = false): Steps[string][1] =>
  (world) => {
    const { dice, model } = world;
    const request = someRequest(world);
    if (!request || (answer === "allow" && grantsOf(model).filter(isLive).length >= MAX_GRANTS))
      return undefined;
    const organization = isForOrganization ? dice.one(model.organizations) : undefined;
    if (isForOrganization && !organization) return undefined;
    const session = someoneFor(
      world,
      request,
      (one) => organization?.members.has(one.account) ?? true,
    );
    return session && decide(world, session, request, answer, organization);
  };

export const consent: Steps = {
  "open a client's request": [
    25,
    (world) => {
      const request = someRequest(world);
      const session = request && someoneFor(world, request);
      return session && open(world, session, request);
    },
  ],
  allow: [45, answering("allow")],
  "allow for an organization": [180, answering("allow", true)],
  deny: [14, answering("deny")],
  "answer a request again": [
    10,
    (world) => {
      const { dice, model } = world;
      const request = dice.one(model.requests.slice(-2).filter(({ answer }) => answer));
      const session = request && someoneFor(world, request);
      return session && decide(world, session, request, dice.one(["allow", "allow", "deny"]));
    },
  ],
};
