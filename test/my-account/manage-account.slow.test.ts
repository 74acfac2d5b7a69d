import { describe, expect, test } from "vitest";
import {
  chooseProfile,
  deleteAccount,
  endOtherSessions,
  rename,
  unlink,
} from "../../lib/my-account/manage-account";
import { actorFor, rowsOf, startWithTwo } from "../support/accounts";
import { person } from "../support/scripted-provider";
import { dialects } from "../support/test-app";

const refusal = (code) => expect.objectContaining({ code });

describe.each(dialects)("on %s", (dialect) => {
  async function linkedUser() {
    const site = await startWithTwo({ dialect });
    site.corp.account = person("a1", {
      email: "ada@corp.example",
      picture: "https://corp.example/a.png",
    });
    const browser = await site.signedIn();
    await browser.link("corp");
    const actor = await actorFor(site, browser);
    const [atAcme, atCorp] = actor.identities.map(({ id }) => id);
    return { ...site, site, browser, actor, atAcme, atCorp };
  }

  test("a typed name outlasts sign-ins, and an empty one gives the provider's back", async () => {
    const { actor, browser, signedIn } = await linkedUser();
    await rename(actor, "  Ada\u0000\n L. ");
    await signedIn();
    expect((await browser.me()).user.name).toBe("Ada  L.");

    await expect(rename(actor, "x".repeat(101))).rejects.toEqual(refusal("name_invalid"));
    await rename(actor, " ");
    expect((await browser.me()).user.name).toBe("ada Example");
  });

  test("the chosen identity supplies picture and email until it is unlinked", async () => {
    const { actor, browser, atCorp, signedIn } = await linkedUser();
    await chooseProfile(actor, atCorp);
    await signedIn("acme");
    expect((await browser.me()).user).toMatchObject({
      email: "ada@corp.example",
      picture: "https://corp.example/a.png",
    });

    await unlink(actor, atCorp);
    expect((await browser.me()).user).toMatchObject({ email: "ada@example.com", picture: null });
  });

  test("unlinking revokes the tokens and ends the other sessions that the identity opened", async () => {
    const { site, actor, browser, atAcme, acme, signedIn } = await linkedUser();
    const [throughAcme, throughCorp] = [await signedIn("acme"), await signedIn("corp")];
    await unlink(actor, atAcme);

    expect(await throughAcme.me()).toBeNull();
    expect((await throughCorp.me()).identities).toHaveLength(1);
    expect(await browser.me()).not.toBeNull();
    expect(acme.calls("revoke").map(({ params }) => params.get("token"))).toEqual([
      acme.issued.at(-1),
    ]);
    expect(await rowsOf(site, "provider_tokens")).toHaveLength(1);
  });

  test("unlinking and linking again does not shield a session from the next unlink", async () => {
    const { site, actor, atCorp, signedIn } = await linkedUser();
    const intruder = await signedIn("corp");
    await unlink(await actorFor(site, intruder), atCorp);
    await intruder.link("corp");

    await unlink(actor, (await actorFor(site, intruder)).identities[1].id);
    expect(await intruder.me()).toBeNull();
  });

  test("an unlinked identity does not come back by its address, only by being linked", async () => {
    const site = await startWithTwo({
      dialect,
      env: { AUTH_ACME_TRUST_EMAIL: "1", AUTH_CORP_TRUST_EMAIL: "1" },
    });
    const browser = await site.signedIn("acme");
    await site.signedIn("corp");
    const actor = await actorFor(site, browser);
    await unlink(actor, actor.identities[1].id);

    expect(await site.visitor().signIn("corp")).toContain("error=email_in_use");
    await browser.link("corp");
    expect(await site.visitor().signIn("corp")).toBe("/dashboard");
    await deleteAccount(actor);
    expect(await rowsOf(site, "unlinked_identities")).toEqual([]);
  });

  test("unlinking works while the provider is down", async () => {
    const { actor, browser, atCorp, corp } = await linkedUser();
    await corp.server.stop();
    await unlink(actor, atCorp);
    expect((await browser.me()).identities).toHaveLength(1);
  });

  test("concurrent unlinks leave one identity", async () => {
    const { actor, browser, atAcme, atCorp } = await linkedUser();
    const results = await Promise.allSettled([unlink(actor, atAcme), unlink(actor, atCorp)]);
    expect(results.flatMap(({ reason }) => reason?.code ?? [])).toEqual(["last_identity"]);
    expect((await browser.me()).identities).toHaveLength(1);
  });

  test("an identity whose provider is gone is no way in, so the other must stay", async () => {
    const { app, actor, atAcme, atCorp } = await linkedUser();
    app.providers.delete("corp");
    await expect(unlink(actor, atAcme)).rejects.toEqual(refusal("last_identity"));
    await unlink(actor, atCorp);
  });

  test("nobody can act on another user's identity or session", async () => {
    const { site, actor, browser, atCorp, signedIn } = await linkedUser();
    const other = await actorFor(site, await signedIn("acme", "ben"));

    await expect(unlink(other, atCorp)).rejects.toEqual(refusal("identity_unknown"));
    await expect(chooseProfile(other, atCorp)).rejects.toEqual(refusal("identity_unknown"));
    await endOtherSessions(other, actor.session.id);
    await endOtherSessions(other);
    expect((await browser.me()).identities).toHaveLength(2);
  });

  test("one other session can be ended, or all of them, and an empty id ends none", async () => {
    const { site, actor, browser, signedIn } = await linkedUser();
    const others = [await signedIn(), await signedIn(), await signedIn("corp")];
    const live = () =>
      Promise.all([browser, ...others].map(async (each) => (await each.me()) !== null));

    await endOtherSessions(actor, "");
    await endOtherSessions(actor, (await actorFor(site, others[0])).session.id);
    expect(await live()).toEqual([true, false, true, true]);
    await endOtherSessions(actor);
    expect(await live()).toEqual([true, false, false, false]);
  });

  test("unlinking and deleting need a recent sign-in", async () => {
    const { actor, atCorp, clock } = await linkedUser();
    clock.advance(16 * 60);
    await expect(unlink(actor, atCorp)).rejects.toEqual(refusal("reauthentication_required"));
    await expect(deleteAccount(actor)).rejects.toEqual(refusal("reauthentication_required"));
  });

  test("deleting leaves nothing behind, and revokes at each provider", async () => {
    const { site, actor, browser, acme, corp } = await linkedUser();
    await deleteAccount(actor);

    expect(await browser.me()).toBeNull();
    for (const table of ["users", "identities", "sessions", "provider_tokens", "activity"])
      expect(await rowsOf(site, table)).toEqual([]);
    expect([acme.calls("revoke").length, corp.calls("revoke").length]).toEqual([1, 1]);
  });

  test("the download has the user's data and no token", async () => {
    const { browser, acme, corp } = await linkedUser();
    const text = await (await browser.request("/api/account")).text();

    expect(JSON.parse(text)).toMatchObject({
      user: { email: "ada@example.com" },
      identities: [{ provider: "acme" }, { provider: "corp" }],
      sessions: [{ isCurrent: true }],
      activity: [{ kind: "linked" }, { kind: "registered" }],
    });
    for (const secret of [...acme.issued, ...corp.issued, "eyJ"])
      expect(text).not.toContain(secret);
  });
});

test("the download has an owner's large integer whole", async () => {
  const site = await startWithTwo({
    config: { hooks: { exportData: () => ({ points: 2n ** 60n }) } },
  });
  const download = await (await site.signedIn()).request("/api/account");
  expect((await download.json()).app).toEqual({ points: "1152921504606846976" });
});
