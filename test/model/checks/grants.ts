// Every session, token and waiting sign-in is tried, and must be worth what the model says.

import { expect } from "vitest";
import { can, requireMember, requirePermission, requireUser, withToken } from "../../../lib/auth";
import { secondFactorPage } from "../../../lib/auth/pages";
import { settle } from "../rules/accounts";
import { connectionVouches, isConnection, signsIn } from "../rules/connections";
import {
  canBeAnswered,
  identityBehind,
  meets,
  mustEnrol,
  needsRecheck,
  recheck,
  rolesOf,
  suspensionOf,
} from "../rules/grants";
import { followProvider } from "../rules/group-roles";
import { isLive, type Model, type Session, type Token } from "../rules/model";
import { isCurrent } from "../rules/oauth-grants";
import { canBeShown, isGrant, type Pair } from "../rules/oauth-model";
import { permissionsOf, roleAmong, rolesIn } from "../rules/organizations";
import { named } from "../steps/step";
import { outcomeOf } from "../world/outcomes";
import { PERMISSIONS } from "../world/settings";
import type { World } from "../world/world";

/** Those that have been seen to be refused since they ended. */
const seenEnded = new WeakSet<object>();

/** All that are live or have just ended, and now and then an old one, which must not come back. */
function worthTrying<T extends { endedWhen?: string }>({ dice }: World, all: T[], isThorough) {
  const old = all.filter((grant) => seenEnded.has(grant));
  const fresh = all.filter((grant) => !seenEnded.has(grant));
  for (const grant of fresh) if (!isLive(grant)) seenEnded.add(grant);
  const sample = dice.chance(0.3) && dice.one(old.slice(-6));
  return [...fresh, ...(isThorough ? old.slice(-12) : sample ? [sample] : [])];
}

async function trySession(world: World, { browser }: Session, slug?: string) {
  const user = await world.open(browser, requireUser);
  if (typeof user === "string") return outcomeOf(user);
  const member = slug && (await world.open(browser, () => requireMember(slug)));
  const may = member?.role && (await world.open(browser, () => permitted(slug, member)));
  return {
    id: user.id,
    impersonator: user.impersonator?.id,
    roles: user.roles.toSorted(),
    role: member?.role ?? outcomeOf(member),
    may,
  };
}

/** The permissions that `requirePermission` lets through, with which `can` has to agree. */
async function permitted(slug: string | undefined, holder) {
  const names = [];
  for (const name of Object.keys(PERMISSIONS))
    if (await requirePermission(slug, name).catch(() => false)) names.push(name);
  expect(Object.keys(PERMISSIONS).filter((name) => can(holder, name))).toEqual(names);
  return names;
}

function worthOfSession(model: Model, session: Session, slug?: string) {
  if (!isLive(session)) return "unauthenticated";
  if (mustEnrol(model, session)) return "must_enrol";
  const organization = model.organizations.find((one) => one.slug === slug);
  const held =
    model.settings.organizations && organization && rolesIn(organization, session.account);
  const user = {
    id: session.account.id,
    impersonator: session.impersonator?.account.id,
    roles: rolesOf(session),
  };
  if (!held) return { ...user, role: slug ? "404" : "ok" };
  if (!meets(organization, session)) return { ...user, role: "requirement_unmet" };
  return { ...user, role: roleAmong(held), may: permissionsOf(held) };
}

const askAsToken = withToken("profile", async (_request, caller) =>
  Response.json({ ...caller, may: await permitted(caller.organization?.slug, caller) }),
);

/** Of a grant's access tokens, the latest and one other. A personal token is its own value. */
function pairsToTry({ dice }: World, token: Token): (Pair | undefined)[] {
  return isGrant(token) ? [...new Set([token.pairs.at(-1), dice.one(token.pairs)])] : [undefined];
}

async function tryToken(world: World, token: Token, pair?: Pair) {
  const headers = { authorization: `Bearer ${pair?.access ?? token.value}` };
  const request = new Request(`${world.site.url}/api/v1/me`, { headers });
  const response = await world.site.as(world.browser(), () => askAsToken(request, {}));
  const { error, user, organization, role, may, client, token: shown } = await response.json();
  if (error) return error;
  const by = { token: shown.id, client: client?.id, scopes: shown.scopes };
  return { id: user.id, roles: user.roles.toSorted(), in: organization?.id, role, may, ...by };
}

function worthOfToken(model: Model, token: Token, pair?: Pair) {
  if (!model.settings.apiTokens) return "feature_off";
  if (!isLive(token) || suspensionOf(model, token)) return "invalid_token";
  if (isGrant(token) && !isCurrent(model, token, pair)) return "invalid_token";
  const { account, organization } = token;
  const client = isGrant(token) ? token.client.id : undefined;
  const by = { token: token.id, client, scopes: ["profile", ...(pair?.scopes ?? [])] };
  const held = organization && rolesIn(organization, account);
  const [role, may] = [held && roleAmong(held), permissionsOf(held)];
  return {
    id: account.id,
    roles: account.roles.toSorted(),
    in: organization?.id,
    role,
    may,
    ...by,
  };
}

function story(grant: Pick<Session, "name" | "account" | "endedWhen">, suspension?: string) {
  if (grant.endedWhen) return `${named(grant)} ended when ${grant.endedWhen}`;
  return `${named(grant)} ${suspension ? `is suspended, since ${suspension}` : "has not ended"}`;
}

/** The requests have set off the rechecks that were due. */
function followRechecks({ model, providers }: World) {
  for (const identity of model.identities.filter((one) => needsRecheck(model, one))) {
    const employee = providers.staff[identity.subject];
    if (!isConnection(identity)) {
      recheck(model, identity, employee);
      continue;
    }
    const { method, account, refreshAddress } = identity;
    const isOutside = !connectionVouches(model, method, refreshAddress);
    const isWelcome = recheck(model, identity, { roles: [], isDisabled: isOutside });
    if (isWelcome) identity.groups = employee.groups;
    if (isWelcome && followProvider(model, account, identity))
      model.met.add("a recheck changes a member's roles");
  }
  settle(model);
}

/** A connection's recheck changes roles for all of a member's grants, also those that are tried before it. */
async function setRechecksOff(world: World) {
  const { model } = world;
  const due = model.identities.filter((one) => isConnection(one) && needsRecheck(model, one));
  const isDue = (grant: Session | Token) => isLive(grant) && due.includes(identityBehind(grant));
  for (const session of model.sessions.filter(isDue)) await trySession(world, session);
  for (const token of model.tokens.filter(canBeShown).filter(isDue))
    await tryToken(world, token, isGrant(token) ? token.pairs.at(-1) : undefined);
  await world.settled();
}

export async function checkGrants(world: World, isThorough: boolean) {
  const { dice, model } = world;
  await setRechecksOff(world);
  const organization = dice.one(model.organizations);
  // Outsiders are tried less often, since the check of the store would show a wrong membership too.
  const triesOutsiders = dice.chance(0.2);
  const slugFor = ({ account }: Session) =>
    triesOutsiders || organization?.members.has(account) ? organization?.slug : undefined;
  const [sessions, tokens] = [
    new Map<Session, unknown>(),
    [] as [Token, Pair | undefined, unknown][],
  ];
  for (const session of worthTrying(world, model.sessions, isThorough))
    sessions.set(session, await trySession(world, session, slugFor(session)));
  for (const token of worthTrying(world, model.tokens.filter(canBeShown), isThorough))
    for (const pair of pairsToTry(world, token))
      tokens.push([token, pair, await tryToken(world, token, pair)]);
  await world.settled();
  followRechecks(world);

  for (const [session, worth] of sessions) {
    expect(worth, story(session)).toEqual(worthOfSession(model, session, slugFor(session)));
    session.seenAt = model.now;
  }
  for (const [token, pair, worth] of tokens)
    expect(worth, story(token, isLive(token) && suspensionOf(model, token))).toEqual(
      worthOfToken(model, token, pair),
    );
  for (const [token] of tokens)
    if (isLive(token) && isConnection(token.identity) && !signsIn(model, token.identity))
      model.met.add("a token is suspended with its connection");
  for (const waiting of worthTrying(world, model.waiting, isThorough)) {
    const { fields } = await world.open(waiting.browser, () => secondFactorPage({}));
    expect(fields !== undefined, story(waiting)).toBe(canBeAnswered(model, waiting));
    waiting.id ??= fields?.pending;
  }
}
