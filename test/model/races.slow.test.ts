// Random changes to one organization arrive all at once, on two instances. No model can say how each
// must end, but the store must keep its invariants. MODEL_SEED and MODEL_STEPS choose other runs.
// Further down, a sign-in by a connection races with each change that bears on it, and an OAuth
// client's steps with what ends its grant.

import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { Admin } from "../../lib/admin/admin";
import {
  issueToken,
  organizationActions,
  revokeMemberToken,
  settingsActions,
  ssoActions,
} from "../../lib/auth/pages";
import { cleanUp } from "../../lib/runtime/cleanup";
import { rowsOf } from "../support/accounts";
import { submitAction } from "../support/forms";
import { OAUTH_CONFIG, oauthSteps, startWithOAuth } from "../support/oauth";
import { FEATURES } from "../support/organizations";
import { scimUser } from "../support/scim";
import { startWithSso } from "../support/sso";
import { type Dialect, dialects, startApp } from "../support/test-app";
import type { Visitor } from "../support/visitor";
import { mayManage } from "./rules/organizations";
import { Dice } from "./world/dice";
import { outcomeOf, outcomeOfCall } from "./world/outcomes";
import { callScim, patchOf } from "./world/scim";
import { HOME, MEMBER_ROLES, PEOPLE, SEATS, SLUGS } from "./world/settings";

const seed = process.env.MODEL_SEED ?? "1";
const BATCH = 8;
const BATCHES = Math.ceil(Number(process.env.MODEL_STEPS ?? 1500) / BATCH);
/** A run goes on, up to this many times as long, until each kind of change has succeeded. */
const OVERTIME = 8;

const WEIGHTS = Object.entries({
  ...{ create: 3, delete: 1, invite: 10, withdraw: 2, accept: 10, decline: 2, add: 3 },
  ...{ changeRole: 6, handOver: 3, remove: 3, leave: 2 },
  ...{ disable: 1, enable: 2, deleteUser: 1, deleteAccount: 1, issue: 4, revoke: 2 },
});

/** So no deadlock, and no constraint that the code has left to the database. */
const OUTCOMES = [
  ...["ok", "404", "account_disabled", "already_member", "api_token_unknown", "invitation_ended"],
  ...["invitation_not_yours", "join_refused", "last_owner", "member_unknown", "nothing_pending"],
  ...["organization_unknown", "role_lost", "role_too_high", "slug_taken", "sole_owner"],
  ...["unauthenticated", "user_unknown"],
];

async function startTwoInstances(dialect: Dialect) {
  /** Each organization's members, as an app would count them from its hooks alone. */
  const counted = new Map<string, number>();
  const count =
    (by: number) =>
    ({ organization: { id } }) =>
      void counted.set(id, (counted.get(id) ?? 0) + by);
  const hooks = {
    beforeJoin: ({ members }) => members < SEATS,
    onJoin: count(1),
    onLeave: count(-1),
  };
  const config = { hooks, organizations: { roles: ["billing"] } };
  const site = await startApp({ dialect, config, env: FEATURES });
  const sites = [site, await startApp({ config, env: site.env, clock: site.clock })];
  const [people, tokens] = [new Map(), new Set<string>()];

  /** Signs in everyone who can, which registers a deleted person anew, and reads the store. */
  async function read() {
    await Promise.all(sites.map((one) => one.settled()));
    // Or the limits on sending would refuse much of a long run.
    await (await site.db()).deleteFrom("foyer_rate_limits").execute();
    const disabled = (await rowsOf(site, "users")).filter((user) => user.foyer_disabled_at);
    for (const name of PEOPLE) {
      const email = `${name}@${HOME}`;
      if (disabled.some((user) => user.email === email) || (await people.get(name)?.browser.me()))
        continue;
      const browser = await site.signInAs({ subject: name, name, email });
      people.set(name, { name, email, browser, id: (await browser.me()).user.id });
    }
    const callers = [];
    for (const token of tokens) {
      const headers = { authorization: `Bearer ${token}` };
      const response = await site.visitor().request("/api/v1/me", { headers });
      if (response.ok) callers.push(await response.json());
      else tokens.delete(token);
    }
    return {
      people: [...people.values()],
      disabled: disabled.map(({ id }) => id),
      organizations: await rowsOf(site, "foyer_organizations"),
      members: await rowsOf(site, "foyer_members"),
      invitations: await rowsOf(site, "foyer_member_invitations"),
      callers,
    };
  }
  return { sites, read, tokens, counted };
}

/** Its ids are as old as `state`, like a page's. */
function draw(dice: Dice, state, slug: string, site, tokens: Set<string>) {
  const { people, disabled, callers } = state;
  const { id: organization = "none" } = state.organizations.find((one) => one.slug === slug) ?? {};
  const own = (rows) => rows.filter((row) => row.organization_id === organization);
  const roleOf = ({ id }) => own(state.members).find((row) => row.user_id === id)?.role;
  const someone = (isPromising) => dice.mostly(people, isPromising) ?? dice.one(people);

  const actor = someone(dice.chance(0.5) ? roleOf : (one) => roleOf(one) === "owner");
  const [member, outsider] = [someone(roleOf), someone((one) => !roleOf(one))];
  const [invitation, caller] = [dice.one(own(state.invitations)), dice.one(callers)];
  const invitee = someone(({ email }) => email === invitation?.email);
  const [role, admin] = [dice.one(MEMBER_ROLES), new Admin(site.app, "a job")];
  const kind = dice.weighted(WEIGHTS);

  const submit = ({ browser }, action, fields = {}) =>
    submitAction(site, browser, action, { organization, ...fields });
  const form = (by, fields?) => () => submit(by, organizationActions[kind], fields);
  const changes = {
    create: form(actor, { slug, name: crypto.randomUUID() }),
    delete: form(actor, { confirmation: slug }),
    invite: form(actor, { email: outsider.email, role }),
    withdraw: form(actor, { id: invitation?.id }),
    accept: form(invitee, { id: invitation?.id }),
    decline: form(invitee, { id: invitation?.id }),
    changeRole: form(actor, { id: member.id, role }),
    handOver: form(actor, { id: member.id }),
    remove: form(actor, { id: member.id }),
    leave: form(member),
    add: () => admin.organizations.addMember(organization, outsider.id),
    disable: () => admin.disableUser(member.id),
    enable: () => admin.enableUser(dice.one(disabled) ?? member.id),
    deleteUser: () => admin.deleteUser(member.id),
    deleteAccount: () => submit(member, settingsActions.deleteAccount),
    async issue() {
      const result = await submit(member, issueToken, { name: "CI", days: "30" });
      if (outcomeOf(result) === "ok") tokens.add(result[0]);
      return result;
    },
    revoke: () =>
      submit(
        someone(({ id }) => id === caller?.user.id),
        settingsActions.revokeToken,
        { id: caller?.token.id },
      ),
  };
  const words = `${kind} (actor ${actor.name}, member ${member.name}, outsider ${outsider.name}, ${role})`;
  return { kind, words, send: () => outcomeOfCall(changes[kind]) };
}

function brokenInvariants(state, counted: Map<string, number>) {
  const broken = [];
  const insist = (holds, what: string) => holds || broken.push(what);
  const roleOf = (organizationId: string, userId?: string) =>
    state.members.find((row) => row.organization_id === organizationId && row.user_id === userId)
      ?.role;
  for (const { id, slug } of state.organizations) {
    const roles = state.members.filter((row) => row.organization_id === id).map(({ role }) => role);
    insist(roles.includes("owner"), `${slug} has no owner`);
    insist(roles.length <= SEATS, `${slug} has more members than seats`);
    insist(counted.get(id) === roles.length, `the hooks have miscounted the members of ${slug}`);
  }
  for (const { organization_id: id, email, role, sender_id } of state.invitations) {
    const mayInvite = mayManage(roleOf(id, sender_id), role) && !state.disabled.includes(sender_id);
    insist(mayInvite, `its sender could not invite ${email} now`);
    const invitee = state.people.find((person) => person.email === email);
    insist(!roleOf(id, invitee.id), `${email} is both a member and invited`);
  }
  for (const { user, organization, role } of state.callers) {
    insist(!state.disabled.includes(user.id), `a token works for ${user.name}, who is disabled`);
    insist(
      role && roleOf(organization.id, user.id) === role,
      `${user.name}'s token has a wrong role`,
    );
  }
  return broken;
}

test.each(dialects)(
  `on %s, with seed ${seed}, changes that race keep the invariants`,
  async (dialect) => {
    const { sites, read, tokens, counted } = await startTwoInstances(dialect);
    const [dice, succeeded] = [new Dice(seed), new Set()];
    const isDone = (nth: number) => nth >= BATCHES && succeeded.size === WEIGHTS.length;
    let state = await read();

    for (let nth = 0; nth < OVERTIME * BATCHES && !isDone(nth); nth++) {
      const slug = dice.one(SLUGS);
      const batch = Array.from({ length: BATCH }, (_, index) =>
        draw(dice, state, slug, sites[index % 2], tokens),
      );
      const outcomes = await Promise.all(batch.map(({ send }) => send()));
      const lines = batch.map(({ words }, index) => `${words}: ${outcomes[index]}`);
      const label = `Batch ${nth}, in ${slug}:\n${lines.join("\n")}\n`;
      state = await read();

      expect(OUTCOMES, label).toEqual(expect.arrayContaining(outcomes));
      expect(brokenInvariants(state, counted), label).toEqual([]);
      for (const [index, { kind }] of batch.entries())
        if (outcomes[index] === "ok") succeeded.add(kind);
    }

    expect(succeeded).toEqual(new Set(WEIGHTS.map(([kind]) => kind)));
  },
  120_000 + BATCHES * 1000,
);

/** By how many milliseconds the second of two requests comes late, or the first if it is negative. */
const LAGS = [-24, -16, -10, -6, -3, -1, 0, 0, 1, 3, 6, 10, 16, 24];

function race<A, B>(lag: number, first: () => Promise<A>, second: () => Promise<B>) {
  const after = <T>(ms: number, send: () => Promise<T>) => (ms > 0 ? sleep(ms).then(send) : send());
  return Promise.all([after(-lag, first), after(lag, second)]);
}

/** A customer with a connection and a directory. What races with a sign-in goes to a second instance. */
async function startCustomer(dialect: Dialect) {
  const site = await startWithSso({ dialect });
  const other = await startApp({ env: site.env, clock: site.clock });
  const corp = await site.oidcCustomer();
  const { sso } = new Admin(other.app, "a job").organizations;
  const { token } = await sso.createScimToken(corp.id);
  const scim = (line: string, body: object) => callScim(other, token, line, body);
  const provision = (name: string) => scim("POST Users", scimUser(`${name}@${corp.domain}`));

  /** It has been to the provider, and `finish` brings it back. */
  async function beginSignIn(name: string) {
    await (await site.db()).deleteFrom("foyer_rate_limits").execute();
    const browser = site.visitor();
    corp.as(name);
    const request = await browser.next(`${site.url}/api/auth/login/${await corp.connectionId()}`);
    const callback = await browser.next(request);
    return { browser, finish: async () => outcomeOf(site.below(await browser.next(callback))) };
  }

  /** The users who have this address in any way, and those of them who are members. */
  async function holdersOf(name: string) {
    await Promise.all([site.settled(), other.settled()]);
    const email = `${name}@${corp.domain}`;
    const identities = (await rowsOf(site, "identities")).filter(
      (row) => row.verified_email === email || row.foyer_claimed_email === email,
    );
    const users = [...new Set(identities.map((row) => row.user_id))];
    const members = (await rowsOf(site, "foyer_members")).map((row) => row.user_id);
    return { identities, users, members: users.filter((id) => members.includes(id)) };
  }
  return { site, other, corp, sso, scim, provision, beginSignIn, holdersOf };
}

describe.each(dialects)("on %s", { timeout: 120_000 }, (dialect) => {
  test("a deactivation holds against a sign-in", async () => {
    const { corp, scim, provision, beginSignIn, holdersOf } = await startCustomer(dialect);
    for (const [nth, lag] of [...LAGS, ...LAGS].entries()) {
      const name = `person${nth}`;
      const { answer } = await provision(name);
      if (nth >= LAGS.length) await corp.signIn(name);
      const { finish } = await beginSignIn(name);
      const deactivate = async () =>
        (await scim(`PATCH Users/${answer.id}`, patchOf("replace", "active", false))).outcome;

      expect(await race(lag, finish, deactivate), `with a lag of ${lag}`).toEqual(["ok", "ok"]);
      const { users, members } = await holdersOf(name);
      expect([users.length, members], `with a lag of ${lag}`).toEqual([1, []]);
    }
  });

  test("provisioning and a first sign-in make one member", async () => {
    const { provision, beginSignIn, holdersOf } = await startCustomer(dialect);
    for (const [nth, lag] of LAGS.entries()) {
      const name = `person${nth}`;
      const { browser, finish } = await beginSignIn(name);
      const outcomes = await race(lag, finish, async () => (await provision(name)).outcome);

      expect(outcomes, `with a lag of ${lag}`).toEqual(["ok", "ok"]);
      const { id } = (await browser.me()).user;
      const { identities, users, members } = await holdersOf(name);
      expect([identities.length, users, members], `with a lag of ${lag}`).toEqual([1, [id], [id]]);
    }
  });

  test("no sign-in outlives the domain that is removed meanwhile", async () => {
    const { site, corp, sso, beginSignIn, holdersOf } = await startCustomer(dialect);
    // So that the connection stays on, and the domain alone decides.
    await sso.vouchForDomain(corp.id, "spare.test");
    for (const [nth, lag] of LAGS.entries()) {
      const [name, label] = [`person${nth}`, `with a lag of ${lag}`];
      const { browser, finish } = await beginSignIn(name);
      const remove = () => outcomeOfCall(() => sso.removeDomain(corp.id, corp.domain));
      const [signIn, removal] = await race(lag, finish, remove);

      expect(["ok", "sso_address_outside"], label).toContain(signIn);
      expect(removal, label).toBe("ok");
      if (nth % 2 === 0) expect(await browser.me(), label).toBeFalsy();
      site.clock.advance(1);
      await cleanUp(site.app);
      const { identities } = await holdersOf(name);
      expect(
        identities.filter((row) => row.verified_email),
        label,
      ).toEqual([]);
      await sso.vouchForDomain(corp.id, corp.domain);
      expect(await browser.me(), label).toBeFalsy();
    }
  });

  test("of two organizations that prove one domain, one gets it", async () => {
    const { site, other, corp } = await startCustomer(dialect);
    const rivals = [corp, await site.customer("rival")];
    for (const [nth, lag] of LAGS.map((one) => Math.trunc(one / 6)).entries()) {
      const domain = `contested${nth}.test`;
      for (const rival of rivals) await rival.step("claimDomain", { domain });
      const rows = async () =>
        (await rowsOf(site, "foyer_domains")).filter((row) => row.domain === domain);
      const txt = (await rows()).map(({ token }) => `sso-verification=${token}`);
      site.dns.set(`_sso-verification.${domain}`, { txt });
      const [first, second] = rivals.map(({ id, owner }, index) => async () => {
        const fields = { organization: id, domain };
        return outcomeOf(
          await submitAction([site, other][index], owner, ssoActions.proveDomain, fields),
        );
      });
      const outcomes = await race(lag, first, second);

      expect(outcomes.toSorted(), `with a lag of ${lag}`).toEqual(["domain_taken", "ok"]);
      const holders = (await rows()).flatMap((row) => (row.verified_at ? row.organization_id : []));
      expect(holders).toEqual([rivals[outcomes.indexOf("ok")].id]);
    }
  });
});

/** The client calls one instance. What races with it goes to `other`. */
async function startOAuthServer(dialect: Dialect) {
  const site = await startWithOAuth({ dialect });
  const other = await startApp({ env: site.env, config: OAUTH_CONFIG, clock: site.clock });
  const [elsewhere, admin] = [oauthSteps(other), new Admin(other.app, "a job")];

  /** A new member, of a new organization that Ada owns. */
  async function newMember(nth: number) {
    const slug = `team-${nth}`;
    await site.person("ada", undefined, { organizations: { [slug]: "owner" } });
    const user = await site.person(`person${nth}`, undefined, {
      organizations: { [slug]: "member" },
    });
    const { id } = (await rowsOf(site, "foyer_organizations")).find((row) => row.slug === slug);
    return { user, organization: id };
  }

  /** The same browser, at the other instance. */
  function atOther(browser: Visitor) {
    const copy = other.visitor();
    for (const [name, value] of browser.cookies()) copy.cookies().set(name, value);
    return copy;
  }

  async function grantsOf(...users: { id: string }[]) {
    await Promise.all([site.settled(), other.settled()]);
    const rows = await rowsOf(site, "foyer_api_tokens");
    return rows.filter((row) => users.some(({ id }) => id === row.user_id));
  }
  return { site, oauth: site.oauth, other, elsewhere, admin, newMember, atOther, grantsOf };
}

type OAuthServer = Awaited<ReturnType<typeof startOAuthServer>>;
type Member = Awaited<ReturnType<OAuthServer["newMember"]>>;
type Ending = (
  server: OAuthServer,
  member: Member & { grant?: string; tokens? },
) => Promise<unknown>;

/** These take the ground from under a grant, whether or not it has been made yet. */
const LOSSES: Record<string, Ending> = {
  "its user's removal": ({ admin }, { user, organization }) =>
    admin.organizations.removeMember(organization, user.id),
  "its user's deletion": ({ admin }, { user }) => admin.deleteUser(user.id),
  "its organization's deletion": ({ admin }, { organization }) =>
    admin.organizations.delete(organization),
  "signing everyone out": ({ admin }) => admin.signOutEveryone({ tokens: true }),
};
const REVOCATIONS: Record<string, Ending> = {
  "its user's revocation": ({ other }, { user, grant }) =>
    submitAction(other, user, settingsActions.revokeToken, { id: grant }),
  "its organization's revocation": async ({ site, other }, { user, organization, grant }) =>
    submitAction(other, await site.person("ada"), revokeMemberToken, {
      organization,
      user: user.id,
      id: grant,
    }),
  "its client's revocation": ({ elsewhere }, { tokens }) =>
    elsewhere.post("revoke", { token: tokens.refresh_token }),
};
/** A client's call is shorter than a sign-in. */
const SHORT_LAGS = [-8, -4, -2, -1, 0, 0, 1, 2, 4, 8];

describe.each(dialects)("on %s, in OAuth", { timeout: 120_000 }, (dialect) => {
  test.each(Object.entries({ ...LOSSES, ...REVOCATIONS }))(
    "a refresh does not save a grant from %s",
    async (_name, end) => {
      const server = await startOAuthServer(dialect);
      const { oauth } = server;
      for (const [nth, lag] of SHORT_LAGS.entries()) {
        const [member, label] = [await server.newMember(nth), `with a lag of ${lag}`];
        const tokens = await oauth.connect(member.user, { organization: member.organization });
        const [{ id: grant }] = await server.grantsOf(member.user);
        const [next, ending] = await race(
          lag,
          () => oauth.refresh(tokens),
          () => outcomeOfCall(() => end(server, { ...member, grant, tokens })),
        );

        expect([undefined, "invalid_grant"], label).toContain(next.error);
        expect(ending, label).toBe("ok");
        for (const pair of next.error ? [tokens] : [next, tokens]) {
          expect(await oauth.statusOf(pair), label).toBe(401);
          expect((await oauth.refresh(pair)).error, label).toBe("invalid_grant");
        }
      }
    },
  );

  test.each(Object.entries(LOSSES))("no code outlives %s during Allow", async (_name, end) => {
    const server = await startOAuthServer(dialect);
    const { oauth } = server;
    for (const [nth, lag] of SHORT_LAGS.entries()) {
      const [member, label] = [await server.newMember(nth), `with a lag of ${lag}`];
      const { handle, proof } = await oauth.authorize();
      const send = () => outcomeOfCall(() => end(server, member));
      const [{ searchParams: back }, ending] = await race(
        lag,
        () => oauth.decide(member.user, handle, { organization: member.organization }),
        send,
      );

      expect([null, "organization_unknown", "reauthentication_required"], label).toContain(
        back.get("error"),
      );
      // A deletion is refused if a grant has come since it was worked out, and is then asked for again.
      expect(ending === "nothing_pending" ? await send() : ending, label).toBe("ok");
      if (!back.has("code")) continue;
      const fields = { grant_type: "authorization_code", code: back.get("code"), ...proof };
      expect((await oauth.post("token", fields)).error, label).toBe("invalid_grant");
    }
  });

  test("two refreshes at once get one pair, which goes on", async () => {
    const { site, oauth, elsewhere } = await startOAuthServer(dialect);
    let tokens = await oauth.connect(site.ada);
    for (const lag of SHORT_LAGS) {
      const both = await race(
        lag,
        () => oauth.refresh(tokens),
        () => elsewhere.refresh(tokens),
      );
      const [first, second] = both.map(({ status, access_token, refresh_token }) => ({
        status,
        access_token,
        refresh_token,
      }));

      expect(first, `with a lag of ${lag}`).toEqual({ ...second, status: 200 });
      expect(await oauth.statusOf(first), `with a lag of ${lag}`).toBe(200);
      tokens = first;
    }
  });

  test("a code that comes twice at once is redeemed once, and its grant ends", async () => {
    const { site, oauth, elsewhere } = await startOAuthServer(dialect);
    for (const lag of SHORT_LAGS) {
      const fields = await oauth.allow(site.ada);
      const both = await race(
        lag,
        () => oauth.post("token", fields),
        () => elsewhere.post("token", fields),
      );

      expect(both.map(({ error }) => error ?? "ok").sort(), `with a lag of ${lag}`).toEqual([
        "invalid_grant",
        "ok",
      ]);
      expect(await oauth.statusOf(both.find(({ error }) => !error))).toBe(401);
    }
  });

  test.each(["a browser's", "a device's"])(
    "of two users who allow %s request, one gets the grant",
    async (whose) => {
      const { site, oauth, elsewhere, atOther, grantsOf } = await startOAuthServer(dialect);
      for (const [nth, lag] of SHORT_LAGS.map((one) => Math.trunc(one / 2)).entries()) {
        const label = `with a lag of ${lag}`;
        const users = [await site.person(`first${nth}`), await site.person(`second${nth}`)];
        const device = whose === "a device's" && (await oauth.post("device", {}));
        const { handle, proof } = device
          ? { handle: { user_code: device.user_code }, proof: {} }
          : await oauth.authorize();
        const backs = await race(
          lag,
          () => oauth.decide(users[0], handle),
          () => elsewhere.decide(atOther(users[1]), handle),
        );

        const grants = await grantsOf(...users);
        expect(grants, label).toHaveLength(1);
        const codes = backs.map(({ searchParams }) => searchParams.get("code"));
        const winner = users.findIndex(({ id }) => id === grants[0].user_id);
        expect(codes[1 - winner], label).toBeNull();
        expect([null, "user_code_taken"], label).toContain(
          backs[1 - winner].searchParams.get("error"),
        );
        const { access_token } = device
          ? await oauth.poll(device)
          : await oauth.post("token", {
              grant_type: "authorization_code",
              code: codes[winner],
              ...proof,
            });
        expect((await (await site.call(access_token)).json()).user.id, label).toBe(
          users[winner].id,
        );
      }
    },
  );
});
