import { describe, expect, onTestFinished, test, vi } from "vitest";
import { requireRole } from "../../lib/auth";
import { adminActions } from "../../lib/auth/pages";
import { consoleLog } from "../../lib/config/log";
import { allFeatures } from "../../lib/features";
import { addressOf } from "../../lib/rate-limits/client-address";
import { cleanUp } from "../../lib/runtime/cleanup";
import { PASSWORD } from "../support/credentials";
import { submitAction } from "../support/forms";
import { impersonate, startWithSupport } from "../support/impersonation";
import { serve } from "../support/loopback-server";
import { read, snippetsOf } from "../support/manual";
import { dialects, startWithProvider } from "../support/test-app";
import { contentsOf, fileWith } from "../support/users-command";

const ADDRESS = "203.0.113.9";
const BEHIND_PROXY = { "x-forwarded-for": `10.9.9.9, ${ADDRESS}` };

async function withTrail(options = {}) {
  const heard = [];
  const site = await startWithSupport({
    ...options,
    env: { AUTH_LOG_EVENTS: "true", AUTH_TRUSTED_PROXIES: "1", ...options.env },
    config: { hooks: { onEvent: (entry) => void heard.push(entry) } },
  });
  /** The entries that this work adds, which the log and the hook must agree on. */
  async function trailOf(work: () => unknown) {
    const settle = async () => {
      while ((await site.settled()).length > 0);
    };
    await settle();
    site.logs.length = heard.length = 0;
    await work();
    await settle();
    const lines = site.logs.filter(({ event }) => event === "trail");
    expect(lines.map(({ level, event, ...entry }) => entry)).toEqual(heard);
    return heard.map(({ id, at, ...entry }) => entry);
  }
  return { ...site, trailOf, fromAfar: () => site.visitor(BEHIND_PROXY) };
}

test("a sign-in, a refusal and a sign-out each say who, whom and from where", async () => {
  const site = await withTrail();
  const [eve, email, clientAddress] = [site.fromAfar(), "eve@example.com", ADDRESS];
  const registered = await site.trailOf(() => site.byCode(eve, email));
  const userId = await site.idOf(eve);
  const own = { actorId: userId, userId, clientAddress };
  expect(registered).toEqual([{ name: "registered", provider: "email", email, ...own }]);
  await site.setPassword(eve);

  const refused = { name: "refused", attempt: "sign_in", clientAddress };
  const wrong = { ...refused, code: "password_wrong", provider: "password" };
  expect(await site.trailOf(() => site.byPassword(site.fromAfar(), "wrong"))).toEqual([
    { ...wrong, userId, email },
  ]);
  expect(await site.trailOf(() => site.byPassword(site.fromAfar(), "x", "no@example.com"))).toEqual(
    [{ ...wrong, email: "no@example.com" }],
  );

  await site.enrol(eve);
  const waiting = site.fromAfar();
  expect(await site.trailOf(() => site.byPassword(waiting))).toEqual([
    { name: "second_factor_asked", provider: "password", userId, clientAddress },
  ]);
  expect(await site.trailOf(() => site.answer(waiting, "000000"))).toEqual([
    { ...refused, code: "second_factor_wrong", provider: "password", userId },
  ]);
  expect(await site.trailOf(() => eve.post("/api/auth/logout"))).toEqual([
    { name: "signed_out", ...own },
    { name: "sessions_ended", detail: "1", ...own },
  ]);

  await site.admin.disableUser(userId);
  expect(await site.trailOf(() => site.byPassword(site.fromAfar()))).toMatchObject([
    { ...refused, code: "account_disabled", userId },
  ]);
});

test("an admin, a job and an impersonator are each named, with the organization", async () => {
  const site = await withTrail();
  const { sam, ben, ada, id: organizationId } = site;
  const form = new FormData();
  form.set("user", ben.id);
  form.set("id", "support");
  const grant = () =>
    site.as(sam, () => adminActions.grantRole(form), BEHIND_PROXY).catch(() => {});
  expect(await site.trailOf(grant)).toEqual([
    {
      name: "role_granted",
      actorId: sam.id,
      userId: ben.id,
      detail: "support",
      clientAddress: ADDRESS,
    },
  ]);
  expect(await site.trailOf(() => site.admin.revokeRole(ben.id, "support"))).toEqual([
    { name: "role_revoked", job: "a job", userId: ben.id, detail: "support" },
  ]);
  expect(await site.trailOf(() => site.invite("new@example.com"))).toMatchObject([
    { actorId: ada.id, organizationId, email: "new@example.com" },
  ]);

  expect(await site.trailOf(() => impersonate(sam, ben.id))).toEqual([
    {
      name: "impersonation_began",
      actorId: sam.id,
      impersonatorId: sam.id,
      userId: ben.id,
      detail: "Ticket 7",
    },
  ]);
  const both = { actorId: ben.id, impersonatorId: sam.id };
  expect(await site.trailOf(() => site.change(sam, "saveProfile", { name: "B" }))).toEqual([
    { name: "renamed", userId: ben.id, ...both },
  ]);
  const invite = () => site.send(sam, "invite", { email: sam.email, role: "admin" });
  expect(await site.trailOf(invite)).toEqual([
    {
      name: "refused",
      attempt: "change",
      code: "impersonating",
      detail: "invite",
      organizationId,
      ...both,
    },
  ]);
  expect(await site.trailOf(() => site.admin.revokeRole(sam.id, "admin"))).toMatchObject([
    { name: "role_revoked", userId: sam.id },
    { name: "impersonation_ended", userId: ben.id, impersonatorId: sam.id },
  ]);
});

test("it says how someone became an admin, and what a refused change was and whom it concerned", async () => {
  const site = await withTrail();
  const { sam, ben, ada } = site;
  await site.admin.invite("eve@example.com", { roles: ["admin"] });
  expect(await site.trailOf(() => site.register())).toMatchObject([
    { name: "registered" },
    { name: "invitation_accepted", detail: "admin" },
  ]);

  const trail = await site.trailOf(async () => {
    await site.act(sam, adminActions.deleteUser, { user: ada.id });
    await site.send(ben, "remove", { id: ada.id });
    await site.roleOf(sam);
  });
  expect(trail).toMatchObject([
    { code: "sole_owner", actorId: sam.id, userId: ada.id, detail: "deleteUser" },
    { code: "role_too_high", actorId: ben.id, userId: ada.id, detail: "remove" },
    { code: "organization_unknown", actorId: sam.id, attempt: "access", detail: "acme" },
  ]);
});

test("a code that rationing has withheld is a refusal", async () => {
  const site = await withTrail({ env: { AUTH_EMAIL_SENDS_IN_ALL: "1" } });
  await site.register();
  const trail = await site.trailOf(async () => {
    for (const email of ["eve@example.com", "no@example.com"])
      await site.ask(site.fromAfar(), email);
  });
  expect(trail).toMatchObject([
    { code: "too_many_emails", email: "no@example.com", clientAddress: ADDRESS },
  ]);
});

test("a missing role, a bad token, another site's request and the rate limit are refusals", async () => {
  const site = await withTrail({ env: { AUTH_RATE_LIMIT: "1" } });
  const stranger = site.fromAfar();
  const trail = await site.trailOf(async () => {
    await submitAction(site, site.ben, () => requireRole("admin"));
    await site.call("foyer_unknown");
    await stranger.post("/api/auth/logout", {}, { origin: "https://other.example" });
    for (const _ of [1, 2]) await stranger.request("/api/auth/login/acme");
  });
  expect(trail.map(({ attempt, code, actorId }) => [attempt, code, actorId])).toEqual([
    ["access", "forbidden", site.ben.id],
    ["api_token", "invalid_token", undefined],
    ["request", "cross_site_request", undefined],
    ["request", "rate_limited", undefined],
  ]);
});

test("no secret is in it, in clear or as it is stored", async () => {
  const site = await withTrail();
  const [eve, secrets] = [site.fromAfar(), [PASSWORD, "a wrong password"]];
  const trail = await site.trailOf(async () => {
    await eve.signIn("acme", { login_hint: "eve" });
    await site.byCode(eve, "eve@example.com", { purpose: "link" });
    secrets.push(site.mail().link.split("#")[1], `"${site.mail().code}"`);
    await site.setPassword(eve);
    await site.addPasskey(eve);
    const { key, recoveryCodes } = await site.enrol(eve);
    const token = await site.newToken(eve);
    secrets.push(key, ...recoveryCodes, token);
    await site.call(`${token}x`);
    await site.byPassword(site.fromAfar(), "a wrong password");
    const other = site.fromAfar();
    await site.byPassword(other);
    await site.answer(other, recoveryCodes[0]);
    secrets.push(...[eve, other].flatMap((browser) => browser.cookies().get("foyer.session")));
  });
  const stored = Object.entries(await contentsOf(await site.db())).flatMap(([table, rows]) =>
    rows
      .flatMap((row) => JSON.parse(row))
      .filter(
        ([name, value]) =>
          value && (/hash|sealed/.test(name) || `${table}.${name}` === "sessions.id"),
      )
      .map(([, value]) => value),
  );
  expect(trail.map(({ name }) => name)).toEqual(
    expect.arrayContaining([
      "password_set",
      "authenticator_added",
      "api_token_created",
      "recovery_code_used",
    ]),
  );
  expect(stored.length).toBeGreaterThan(12);
  expect([...secrets, ...stored].filter((one) => JSON.stringify(trail).includes(one))).toEqual([]);
});

test("a user's text stays on its line", async () => {
  const site = await withTrail();
  const [entry] = await site.trailOf(() =>
    impersonate(site.sam, site.ben.id, { reason: 'x" actorId="y\n[foyer] trail' }),
  );
  const [lines, { info }] = [[], console];
  console.info = (line) => lines.push(line);
  consoleLog("info", "trail", entry);
  console.info = info;
  expect(lines.join()).toMatch(/^[^\n]* detail="x\\" actorId=\\"y \[foyer\] trail"$/);
});

test("while off it logs nothing, and a hook that hangs or throws holds nobody up", async () => {
  const quiet = await startWithProvider();
  await quiet.visitor().signIn("acme");
  await quiet.settled();
  expect(quiet.logs.filter(({ event }) => event === "trail")).toEqual([]);

  let fail: (error: Error) => void;
  const hanging = new Promise((_, reject) => (fail = reject));
  const site = await startWithProvider({ config: { hooks: { onEvent: () => hanging } } });
  expect(await site.visitor().signIn("acme")).toBe("/dashboard");
  hanging.catch(() => {});
  fail(new Error("The SIEM is down"));
  await site.settled();
  expect(site.logs.map(({ event }) => event)).toContain("onEvent failed");
  expect(site.logs.map(({ event }) => event)).not.toContain("trail");
});

test("the manual's recipe sends each entry to a receiver", async () => {
  const received = [];
  const siem = await serve(async (request) => {
    received.push([request.headers.get("authorization"), (await request.json()).name]);
    return new Response();
  });
  onTestFinished(siem.stop);
  vi.stubEnv("SIEM_URL", siem.url).stubEnv("SIEM_TOKEN", "a-token");
  onTestFinished(() => void vi.unstubAllEnvs());
  const { code } = snippetsOf("docs/trail.md").find(({ file }) => file.includes("siem"));
  const { sendToSiem } = await import(fileWith(code, "send-to-siem.ts"));

  const site = await startWithProvider({ config: { hooks: { onEvent: sendToSiem } } });
  await site.visitor().signIn("acme");
  await site.settled();
  expect(received).toEqual([["Bearer a-token", "registered"]]);
});

test("the manual lists exactly the events that it can have", () => {
  const [table] = /(?<=## The events)[^#]*/.exec(read("docs/trail.md"));
  const told = Object.entries(allFeatures.events).filter(([, row]) => !row.isBookkeeping);
  expect(table.match(/(?<=`)\w+(?=`[, ])/g).sort()).toEqual(told.map(([name]) => name).sort());
});

describe.each(dialects)("on %s", (dialect) => {
  test("devices and activity have the address, and it goes with them", async () => {
    const site = await withTrail({ dialect });
    const eve = site.fromAfar();
    await site.byCode(eve);
    const { account } = await site.settings(eve);
    expect([account.sessions[0].clientAddress, account.activity[0].clientAddress]).toEqual([
      ADDRESS,
      ADDRESS,
    ]);

    const admin = site.visitor({
      cookie: site.sam.cookieHeader(),
      "x-forwarded-for": "198.51.100.1",
    });
    await impersonate(admin, account.user.id);
    expect(JSON.stringify(await contentsOf(await site.db(), dialect))).not.toContain(
      "198.51.100.1",
    );

    site.clock.advance(91 * 86_400);
    await cleanUp(site.app);
    expect(JSON.stringify(await contentsOf(await site.db(), dialect))).not.toContain(ADDRESS);
  });
});

test.each([
  [0, "203.0.113.9", undefined],
  [2, "203.0.113.9", undefined],
  [2, "6.6.6.6, 203.0.113.9, 10.0.0.1", "203.0.113.9"],
  [1, "203.0.113.9:51234", "203.0.113.9"],
  [1, "::ffff:203.0.113.9", "203.0.113.9"],
  [1, "[2001:db8::7]:443", "2001:db8::7"],
  [1, "fe80::1%<b>", "fe80::1"],
  [1, "unknown", undefined],
  [1, "<script>1.2.3.4", undefined],
])("behind %i proxies, %s is the address %s", (proxies, header, address) => {
  expect(addressOf(new Headers({ "x-forwarded-for": header }), proxies)).toBe(address);
});

test("with AUTH_KEEP_ADDRESSES off, only the trail has the address", async () => {
  const site = await withTrail({ env: { AUTH_KEEP_ADDRESSES: "false" } });
  const trail = await site.trailOf(() => site.byCode(site.fromAfar()));
  expect(trail).toMatchObject([{ clientAddress: ADDRESS }]);
  expect(JSON.stringify(await contentsOf(await site.db()))).not.toContain(ADDRESS);
});
