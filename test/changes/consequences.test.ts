// What a confirmation says beforehand is what happens, and what the email and the log then say.
import { describe, expect, test } from "vitest";
import { describeEffects, organizationSettingsPage } from "../../lib/auth/pages";
import { english } from "../../lib/messages/translator";
import { rowsOf } from "../support/accounts";
import { PASSWORD } from "../support/credentials";
import { startWithEverything } from "../support/everything";
import { person } from "../support/scripted-provider";
import { dialects } from "../support/test-app";

/** Eve has "acme", her address and a password. A code has opened two more devices, and made the token Deploy. */
async function withEve(options?) {
  const site = await startWithEverything(options);
  const eve = site.visitor();
  site.provider.account = person("eve", { email: "eve@work.example" });
  await eve.signIn("acme");
  await site.byCode(eve, "eve@example.com", { purpose: "link" });
  await site.setPassword(eve);
  const devices = [await site.register(), await site.register()];
  const token = await site.newToken(devices[0], { name: "Deploy" });
  return {
    ...site,
    eve,
    devices,
    token,
    userId: await site.idOf(eve),
    address: await site.identityOf(eve, "email"),
  };
}

const settingsOf = (site, browser, query = {}) =>
  site.as(browser, () => organizationSettingsPage("acme", query));

describe.each(dialects)("on %s", (dialect) => {
  test("unlinking the last address names the devices, the password and the token", async () => {
    const site = await withEve({ dialect });
    const before = await rowsOf(site, "activity");
    const { text, effects, announced } = (await site.settings(site.eve)).consequences.unlink[
      site.address
    ];
    expect(text).toBe("This signs out 2 devices, removes your password and ends the token Deploy.");
    expect([await rowsOf(site, "activity"), await site.works(site.token)]).toEqual([before, true]);

    expect(await site.change(site.eve, "unlink", { id: site.address, announced })).toBe("unlinked");
    const { account, password } = await site.settings(site.eve);
    expect([account.sessions.length, password.setAt, await site.works(site.token)]).toEqual([
      1,
      undefined,
      false,
    ]);
    expect(account.activity.find(({ name }) => name === "unlinked").effects).toEqual(effects);
    expect(await site.lastNotice()).toContain(
      "This signed out 2 devices, removed your password and ended the token Deploy.",
    );
  });

  test("deleting an account names the organization that goes too, and the logs that keep its user", async () => {
    const site = await startWithEverything({ dialect });
    const ben = await site.person("ben", "member", {
      organizations: { acme: "member", solo: "owner" },
    });
    const { text, announced } = (await site.settings(ben)).consequences.deleteAccount;
    expect(text).toBe(
      "This signs out 1 device, ends your membership of acme and deletes the organization solo with all its data. The log of acme keeps your email address or name for up to a year.",
    );
    expect((await site.settings(site.ada)).consequences.deleteAccount.refusal).toBe("sole_owner");
    expect(await site.change(ben, "deleteAccount", { announced })).toBe("deleted");
    expect((await rowsOf(site, "foyer_organizations")).map(({ slug }) => slug)).toEqual(["acme"]);
  });
});

test("an old tab destroys nothing that its dialog did not name", async () => {
  const site = await withEve();
  const { unlink, deleteAccount } = (await site.settings(site.eve)).consequences;
  const later = await site.newToken(site.devices[0], { name: "Later" });
  const fields = { id: site.address, announced: unlink[site.address].announced };
  expect([await site.change(site.eve, "unlink", fields), await site.works(later)]).toEqual([
    "nothing_pending",
    true,
  ]);
  await site.send(site.eve, "create", { name: "New team", slug: "" });
  expect(await site.change(site.eve, "deleteAccount", { announced: deleteAccount.announced })).toBe(
    "nothing_pending",
  );
});

test("a security email counts a token whose name could mislead, and does not name it", async () => {
  const site = await withEve();
  await site.newToken(site.devices[0], { name: "Undo this at evil.example" });
  await site.unlink(site.eve, "email");
  expect(await site.lastNotice()).toContain("ended 2 API tokens.");
});

test("a dialog is in its page's language", async () => {
  const site = await withEve({ env: { AUTH_LOCALES: "de" } });
  expect((await site.settings(site.eve)).consequences.unlink[site.address].text).toBe(
    "Das meldet 2 Geräte ab, entfernt Ihr Passwort und beendet das Token Deploy.",
  );
});

test("a release says that the password goes, to the admin and at the user's other addresses", async () => {
  const site = await withEve();
  const { text } = (await site.admin.previewUser(site.userId)).release("eve@example.com");
  expect(text).toBe("This signs out 3 devices, removes their password and ends the token Deploy.");
  const sent = (await site.notices()).length;
  await site.admin.releaseAddressOf(site.userId, "eve@example.com");
  expect((await site.notices()).slice(sent)).toEqual([
    expect.stringMatching(/^eve@work.example: An admin has taken/),
  ]);
  expect(await site.lastNotice()).toContain("removed your password");
  expect((await site.admin.listActions()).items[0].effects).toBe(
    "This signed out 3 devices, removed their password and ended the token Deploy.",
  );
});

test("a reset says that a short password goes", async () => {
  const site = await withEve();
  await site.enrol(site.eve);
  await site.setPassword(site.eve, "kettle q7 zb", { current: PASSWORD });
  expect((await site.admin.previewUser(site.userId)).resetSecondFactor().text).toContain(
    "removes their password",
  );
  await site.admin.resetSecondFactor(site.userId);
  expect(await site.lastNotice()).toContain("removed your password");
});

test("a reset says that it has kept a passkey which is the only way in", async () => {
  const site = await startWithEverything();
  const eve = await site.register();
  await site.enrol(eve);
  const passkey = await site.addPasskey(eve);
  await site.unlink(eve, "email");
  const userId = await site.idOf(eve);
  expect((await site.admin.previewUser(userId)).resetSecondFactor().text).toContain(
    "Their passkey will be kept",
  );
  await site.admin.resetSecondFactor(userId);
  expect((await site.admin.listActions()).items[0].effects).toContain("Their passkey was kept");
  expect(await site.usePasskey(site.visitor(), passkey)).toBe("/dashboard");
  await expect(site.admin.resetSecondFactor(userId)).rejects.toMatchObject({
    detail: expect.stringContaining("disable the user"),
  });
});

describe("tokens that a second factor's requirement stops", () => {
  test("are counted for the owner first, and their list and their 401 say what does help", async () => {
    const site = await startWithEverything();
    const ben = await site.person("ben", "member");
    const token = await site.newToken(ben, { organization: site.id });
    await site.enrol(site.ada);
    const asked = await site.send(site.ada, "setRequirements", { secondFactor: "on", ask: "1" });
    const { confirming } = await settingsOf(
      site,
      site.ada,
      Object.fromEntries(new URL(asked, site.url).searchParams),
    );
    expect([confirming.consequences.text, await site.works(token)]).toEqual([
      expect.stringContaining("This suspends 1 API token"),
      true,
    ]);

    await site.send(site.ada, "setRequirements", { secondFactor: "on" });
    expect((await site.settings(ben)).apiTokens.tokens).toMatchObject([
      { refusal: "organization_second_factor" },
    ]);
    expect((await (await site.call(token)).json()).message).toContain(
      "Sign in with one, and create a new token",
    );
    await site.enrol(ben);
    expect(await site.works(await site.newToken(ben, { organization: site.id }))).toBe(true);
  });

  test("are named to a member who is about to remove their app", async () => {
    const site = await startWithEverything();
    await site.enrol(site.ada);
    expect(await site.send(site.ada, "setRequirements", { secondFactor: "on", ask: "1" })).toBe(
      "requirements_saved",
    );
    await site.newToken(site.ada, { organization: site.id, name: "Deploy" });
    expect((await site.settings(site.ada)).consequences.removeAuthenticator.text).toBe(
      "This suspends the token Deploy.",
    );
  });
});

test.each(["leaves", "is removed", "is demoted", "is disabled"])(
  "the invitations of an admin who %s end with a warning and an entry in the log",
  async (how) => {
    const site = await startWithEverything();
    const ben = await site.person("ben", "admin");
    for (const name of ["cam", "dan"]) await site.invite(`${name}@example.com`, "member", ben);
    const demotion = { id: ben.id, role: "member" };
    const [preview, make] = {
      leaves: [(await settingsOf(site, ben)).consequences.leave, () => site.send(ben, "leave")],
      "is removed": [
        (await settingsOf(site, site.ada)).consequences.remove[ben.id],
        () => site.send(site.ada, "remove", { id: ben.id }),
      ],
      "is demoted": [
        (await settingsOf(site, site.ada, { confirm: "role", ...demotion })).confirming
          .consequences,
        () => site.send(site.ada, "changeRole", demotion),
      ],
      "is disabled": [
        (await site.admin.previewUser(ben.id)).disable(),
        () => site.admin.disableUser(ben.id),
      ],
    }[how];
    expect(preview.text).toContain("withdraws 2 open invitations");
    expect(await site.send(site.ada, "changeRole", { ...demotion, ask: "1" })).toContain(
      "confirm=role",
    );

    await make();
    const { items } = await site.admin.organizations.listLog(site.id);
    const ended = items
      .filter(({ event }) => event === "invitation_ended")
      .map(({ subject }) => subject);
    expect([ended.sort(), await rowsOf(site, "foyer_member_invitations")]).toEqual([
      ["cam@example.com", "dan@example.com"],
      [],
    ]);
    if (how !== "is disabled")
      expect(items.map(({ effects }) => describeEffects(english, effects))).toContain(preview.text);
  },
);
