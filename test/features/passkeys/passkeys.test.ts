import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { Admin } from "../../../lib/admin/admin";
import { getAccessToken } from "../../../lib/auth";
import { methodOfKind } from "../../../lib/methods/methods";
import { renamePasskey, unlink } from "../../../lib/my-account/manage-account";
import { currentSession } from "../../../lib/runtime/current-session";
import { Store } from "../../../lib/store";
import { migrations } from "../../../lib/store/migrations";
import { rowsOf } from "../../support/accounts";
import { Authenticator } from "../../support/authenticator";
import { startWithMethods } from "../../support/methods";
import { dialects, startApp, testDatabase } from "../../support/test-app";
import { errorIn } from "../../support/visitor";

const LINK = { purpose: "link" };

/** A user of "acme" who has added a passkey. */
async function withPasskey(options?) {
  const site = await startWithMethods(options);
  const [ada, key] = [site.visitor(), new Authenticator(site.url)];
  const begin = async (browser, form = {}) =>
    (await browser.post("/api/auth/passkey/options", form)).json();
  const prove = async (browser, { form = {}, using = key, ...quirks } = {}) => {
    const asked = await begin(browser, form);
    return { challenge: asked.challenge, answer: using.answer(asked, quirks), name: "Laptop" };
  };
  const post = (browser, proof) => site.submit(browser, "passkey/verify", proof);
  const use = async (browser = site.visitor(), how?) => post(browser, await prove(browser, how));
  const actor = async (browser, { app } = site) => {
    const session = await currentSession(app, new Headers({ cookie: browser.cookieHeader() }));
    return { app, session, userAgent: "" };
  };
  const idAt = async (id) =>
    (await rowsOf(site, "identities")).find((row) => row.provider === id).id;

  await ada.signIn("acme");
  expect(await use(ada, { form: LINK })).toBe("/settings?done=linked&provider=passkey");
  const userId = (await ada.me()).user.id;
  return { ...site, ada, userId, key, begin, prove, post, use, actor, idAt };
}

describe.each(dialects)("on %s", (dialect) => {
  test("a passkey signs in with granted roles, and none from a provider", async () => {
    const roles = ({ provider }) => (provider === "acme" ? ["staff"] : []);
    const site = await withPasskey({ dialect, config: { roles } });
    await new Admin(site.app, "test").grantRole(site.userId, "editor");
    for (const browser of [site.visitor(), site.visitor()]) {
      expect(await site.use(browser, { form: { returnTo: "/settings" } })).toBe("/settings");
      const { user } = await browser.me();
      expect(user).toMatchObject({ id: site.userId, email: "ada@example.com", roles: ["editor"] });
    }
  });

  test("the migration finds the providers that were unlinked before it", async () => {
    const { tables } = JSON.parse(readFileSync("test/store/fixtures/001-accounts.json", "utf8"));
    const [DATABASE_URL, user_id] = [await testDatabase(dialect), tables.users[0].id];
    const old = new Store(DATABASE_URL, { "001-accounts": migrations["001-accounts"] });
    const rows = {
      users: tables.users,
      identities: tables.identities,
      unlinked_identities: { user_id, issuer: tables.identities[0].issuer, subject: "other" },
      activity: { ...tables.activity[0], kind: "unlinked", provider: "gone" },
    };
    await old.transaction([], async (db) => {
      for (const [table, values] of Object.entries(rows))
        await db.insertInto(table).values(values).execute();
    });
    await old.close();
    const former = await rowsOf(
      await startApp({ env: { DATABASE_URL } }),
      "foyer_former_providers",
    );
    expect(former.map(({ provider }) => provider).sort()).toEqual([
      tables.identities[0].provider,
      "gone",
    ]);
  });

  test("a challenge works once, and a counter that has left zero must go up", async () => {
    const site = await withPasskey({ dialect });
    const browser = site.visitor();
    const proof = await site.prove(browser);
    const ends = await Promise.all([1, 2].map(() => site.post(browser.clone(), proof)));
    expect(ends).toEqual(["/dashboard", "/dashboard"]);
    expect(
      (await rowsOf(site, "sessions")).filter((row) => row.provider === "passkey"),
    ).toHaveLength(1);
    site.clock.advance(31);
    expect(errorIn(await site.post(browser, proof))).toBe("attempt_used");

    const errors = [];
    for (const counter of [5, 5, 0, 6])
      errors.push(errorIn(await site.use(undefined, { counter })));
    expect(errors).toEqual([null, "passkey_invalid", "passkey_invalid", null]);
  });
});

test("a device is told to forget only a passkey that is gone", async () => {
  const site = await withPasskey();
  const signals = async (browser, form) =>
    (await browser.post("/api/auth/passkey/signals", form)).json();
  const [{ credential_id: credential }] = await rowsOf(site, "foyer_passkeys");
  expect(await signals(site.visitor(), { credential })).toEqual({});
  expect((await signals(site.ada)).signalAllAcceptedCredentials).toEqual({
    rpId: "localhost",
    userId: site.key.userHandle,
    allAcceptedCredentialIds: [credential],
  });

  await unlink(await site.actor(site.ada), await site.idAt("passkey"));
  expect(await signals(site.visitor(), { credential })).toEqual({
    signalUnknownCredential: { rpId: "localhost", credentialId: credential },
  });
  expect(await signals(site.ada)).toMatchObject({
    signalAllAcceptedCredentials: { allAcceptedCredentialIds: [] },
    signalCurrentUserDetails: { name: "ada@example.com" },
  });
});

test("a wrong answer neither signs in nor adds a passkey", async () => {
  const site = await withPasskey();
  const wrong = [
    { clientData: { origin: "http://localhost:4101" } },
    { clientData: { crossOrigin: true } },
    { clientData: { challenge: "b3RoZXI" } },
    { clientData: { type: "payment.get" } },
    { rpId: "other.example" },
    { flags: 1 },
    { flags: 4 },
    { response: { clientDataJSON: "bm90IEpTT04" } },
  ];
  const impostor = Object.assign(new Authenticator(site.url), {
    id: site.key.id,
    userHandle: site.key.userHandle,
  });
  const browser = site.visitor();
  for (const quirks of [
    ...wrong,
    { using: impostor },
    ...["b3RoZXI", null].map((userHandle) => ({ response: { userHandle } })),
  ])
    expect(errorIn(await site.use(browser, quirks)), JSON.stringify(quirks)).toBe(
      "passkey_invalid",
    );
  expect(errorIn(await site.post(browser, { ...(await site.prove(browser)), answer: "{" }))).toBe(
    "passkey_invalid",
  );
  expect(await browser.me()).toBeNull();

  const certified = { fmt: "packed", attStmt: new Map([["x5c", [new Uint8Array(1)]]]) };
  for (const quirks of [...wrong, { using: impostor }, { alg: -65535 }, certified]) {
    const how = { form: LINK, using: new Authenticator(site.url), ...quirks };
    expect(errorIn(await site.use(site.ada, how)), JSON.stringify(quirks)).toBe("passkey_invalid");
  }
  expect(site.logs.at(-1).cause).toContain("not asked for");
  expect(await rowsOf(site, "foyer_passkeys")).toHaveLength(1);
  expect(await site.use()).toBe("/dashboard");
});

test("a challenge belongs to one browser, and expires", async () => {
  const site = await withPasskey();
  const [browser, stranger] = [site.visitor(), site.visitor()];
  const proof = await site.prove(browser);
  await site.begin(stranger);
  expect(errorIn(await site.post(stranger, proof))).toBe("attempt_missing");
  site.clock.advance(900);
  expect(errorIn(await site.post(browser, proof))).toBe("attempt_expired");
});

test("a passkey registers nobody, and cannot be claimed by a second user", async () => {
  const site = await withPasskey();
  const using = new Authenticator(site.url);
  expect(errorIn(await site.use(undefined, { using }))).toBe("passkey_unknown");
  expect((await site.begin(site.visitor(), LINK)).error).toBe("unauthenticated");
  const eve = site.visitor();
  await site.byCode(eve);
  expect(errorIn(await site.use(eve, { form: { purpose: "confirm" } }))).toBe("different_user");
  using.id = site.key.id;
  expect(errorIn(await site.use(eve, { form: LINK, using }))).toBe("identity_in_use");
});

test("adding one takes a recent sign-in, which a passkey confirms", async () => {
  const { ada, ...site } = await withPasskey();
  site.clock.advance(901);
  expect((await site.begin(ada, LINK)).error).toBe("reauthentication_required");
  await site.use(ada, { form: { purpose: "confirm" }, response: { userHandle: null } });
  expect(await site.begin(ada, LINK)).toMatchObject({
    rp: { id: "localhost" },
    authenticatorSelection: { residentKey: "required", userVerification: "required" },
    excludeCredentials: [{ id: site.key.id.toString("base64url") }],
  });
});

test("a passkey keeps its name, and is gone once removed", async () => {
  const site = await withPasskey();
  const [actor, id] = [await site.actor(site.ada), await site.idAt("passkey")];
  await renamePasskey(actor, id, " Phone ");
  await expect(renamePasskey(actor, await site.idAt("acme"), "x")).rejects.toMatchObject({
    code: "identity_unknown",
  });
  await site.use();
  expect(await rowsOf(site, "identities")).toContainEqual(
    expect.objectContaining({ id, additional_claims: '{"label":"Phone"}' }),
  );
  await unlink(actor, id);
  expect(await rowsOf(site, "foyer_passkeys")).toEqual([]);
  expect(errorIn(await site.use())).toBe("passkey_unknown");
});

test("it obeys hooks, allowedEmailDomains and disabling", async () => {
  const site = await withPasskey();
  const under = async (config) =>
    errorIn(await site.use((await startApp({ env: site.env, config })).visitor()));
  expect(await under({ hooks: { beforeSignIn: () => false } })).toBe("account_not_allowed");
  expect(await under({ allowedEmailDomains: ["example.com"] })).toBeNull();
  expect(await under({ allowedEmailDomains: ["other.example"] })).toBe("email_domain_not_allowed");
  await new Admin(site.app, "test").disableUser(site.userId);
  expect(await under({})).toBe("account_disabled");
});

test("a provider's ban covers earlier passkeys, and outlasts its unlinking and its mistakes", async () => {
  const site = await withPasskey();
  const env = { ...site.env, AUTH_ACME_ALLOW_PASSKEYS: "false" };
  const [strict, acme] = [await startApp({ env }), await site.idAt("acme")];
  expect(errorIn(await site.use(strict.visitor()))).toBe("way_not_allowed");
  await expect(unlink(await site.actor(site.ada, strict), acme)).rejects.toMatchObject({
    code: "last_identity",
  });

  await site.byCode(site.ada, undefined, LINK);
  await unlink(await site.actor(site.ada, strict), acme);
  expect((await site.ada.me()).user.email).toBe("eve@example.com");
  const broken = await startApp({ env: { ...env, AUTH_ACME_ID: undefined } });
  for (const { visitor } of [strict, broken])
    expect(errorIn(await site.use(visitor()))).toBe("way_not_allowed");
  const eve = strict.visitor();
  await site.byCode(eve);
  expect((await site.begin(eve, LINK)).error).toBe("way_not_allowed");
  const begunBefore = await site.prove(site.ada, {
    form: LINK,
    using: new Authenticator(site.url),
  });
  const there = strict.visitor({ cookie: site.ada.cookieHeader() });
  expect(errorIn(await site.post(there, begunBefore))).toBe("way_not_allowed");
});

test("a challenge opens no provider's callback, and one for signing in adds no passkey", async () => {
  const { ada, ...site } = await withPasskey();
  const browser = site.visitor();
  const { challenge } = await site.begin(browser);
  const callback = `/api/auth/callback/acme?code=x&state=${challenge}`;
  expect(errorIn(await browser.follow(callback))).toBe("attempt_missing");

  const signingIn = await site.begin(ada);
  const adding = { ...(await site.begin(ada, LINK)), challenge: signingIn.challenge };
  const answer = new Authenticator(site.url).answer(adding);
  expect(errorIn(await site.post(ada, { challenge: adding.challenge, answer }))).toBe(
    "passkey_invalid",
  );
});

test("neither way has a token, and a passkey is in the download and goes with its user", async () => {
  const { ada, ...site } = await withPasskey();
  await site.byCode(ada, undefined, LINK);
  for (const way of ["email", "passkey"])
    expect(await site.as(ada, () => getAccessToken(way, site.userId))).toEqual({
      ok: false,
      reason: "not_linked",
    });
  const { passkeys } = await (await ada.request("/api/account")).json();
  expect(passkeys).toMatchObject([{ id: site.key.id.toString("base64url") }]);

  await unlink(await site.actor(ada), await site.idAt("acme"));
  await new Admin(site.app, "test").deleteUser(site.userId);
  for (const table of ["foyer_passkeys", "foyer_former_providers", "unlinked_identities"])
    expect(await rowsOf(site, table)).toEqual([]);
});

test("an IP address in AUTH_URL disables passkeys, and says why", async () => {
  const { app } = await startApp({
    env: { AUTH_URL: "http://127.0.0.1:4100", AUTH_PASSKEYS: "true" },
  });
  expect(methodOfKind(app, "passkey").problems).toEqual([expect.stringContaining("host name")]);
});
