import { describe, expect, test, vi } from "vitest";
import { unlink } from "../../lib/my-account/manage-account";
import { actorFor, rowsOf } from "../support/accounts";
import { startWithAdmin } from "../support/admin";
import { person } from "../support/scripted-provider";
import { dialects } from "../support/test-app";

const ADA = "ada@example.com";

/** A newcomer at "corp" has been refused, since Ada has the address. */
async function withConflict(options) {
  const site = await startWithAdmin(options);
  site.corp.account = person("newcomer", { email: ADA });
  await site.visitor().signIn("corp");
  const [{ id }] = await site.admin.listConflicts();
  const release = async () => {
    await site.admin.releaseAddress(id);
    await site.admin.invite(ADA, { roles: ["admin"] });
  };
  return { ...site, id, release };
}

describe.each(dialects)("on %s", (dialect) => {
  test("a released address stays unverified for the leaver, and its invitation is the newcomer's", async () => {
    const beforeSignIn = vi.fn(() => true);
    const site = await withConflict({ dialect, config: { hooks: { beforeSignIn } } });
    await site.release();

    const leaver = await site.signedIn("acme", "ada");
    expect(beforeSignIn.mock.lastCall[0].claims.email_verified).toBe(false);
    site.acme.account = person("ada", { sub: "ada-2" });
    expect(await leaver.link("acme")).toContain("done=linked");
    const { user, identities } = await leaver.me();
    expect(user).toMatchObject({ id: site.adaId, emailVerified: false, roles: [] });
    expect(identities.map(({ claims }) => claims.email_verified)).toEqual([false, false]);
    const { releasedAddresses } = await (await leaver.request("/api/account")).json();
    expect(releasedAddresses).toMatchObject([{ email: ADA }]);

    const newcomer = (await (await site.signedIn("corp")).me()).user;
    expect(newcomer).toMatchObject({ emailVerified: true, roles: ["admin"] });
    await site.admin.deleteUser(site.adaId);
    expect(await rowsOf(site, "foyer_releases")).toEqual([]);
  });

  test("a release holds for a sign-in that was under way", async () => {
    const meanwhile = [];
    const beforeSignIn = async () => (await meanwhile.pop()?.()) ?? true;
    const site = await withConflict({ dialect, config: { hooks: { beforeSignIn } } });
    meanwhile.push(site.release);
    const { user } = await (await site.signedIn("acme", "ada")).me();
    expect(user).toMatchObject({ emailVerified: false, roles: [] });
  });
});

test("the leaver's identity does not get the address back by being unlinked", async () => {
  const site = await withConflict();
  await site.release();
  await site.ada.link("acme", { login_hint: "ben" });
  const actor = await actorFor(site, site.ada);
  await unlink(actor, actor.identities[0].id);
  const { user } = await (await site.signedIn("acme", "ada")).me();
  expect(user).toMatchObject({ email: ADA, emailVerified: false, roles: [] });
});

test("attaching is a link, for onLink and in the user's activity", async () => {
  const onLink = vi.fn();
  const site = await withConflict({ config: { hooks: { onLink } } });
  await site.admin.attachIdentity(site.id);
  expect(onLink.mock.calls.map(([event]) => event)).toEqual([
    { userId: site.adaId, provider: "corp", subject: "newcomer" },
  ]);
  expect(await rowsOf(site, "activity")).toContainEqual(
    expect.objectContaining({ user_id: site.adaId, kind: "linked", provider: "corp" }),
  );
});
