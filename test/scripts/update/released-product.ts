// Two tests of a product that was built on e9fae1c. The first runs on that release, and fills a store
// through its handlers. The second runs after the update, on the same store.

const SHARED = `
import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { requireSession } from "../../lib/auth";
import { secondFactorPage, settingsActions, settingsPage } from "../../lib/auth/pages";
import { GATE, PASSWORD, startWithCredentials } from "../support/credentials";
import { FEATURES, withAcme } from "../support/organizations";
import { person } from "../support/scripted-provider";

const start = async () => {
  const env = { ...FEATURES, DATABASE_URL: "file:product.db", AUTH_SECRET: "0123456789abcdef".repeat(4) };
  const acme = { canonicalIssuer: "https://id.example" };
  return withAcme(await startWithCredentials({ env, acme }));
};`;

export const BEFORE = `${SHARED}
test("fill the store", async () => {
  const site = await start();
  const eve = await site.register();
  await site.setPassword(eve);
  const { key, recoveryCodes } = await site.enrol(eve);
  const passkey = await site.addPasskey(eve);
  const phone = await site.register();
  await site.usePasskey(phone, passkey, (await site.open(phone, secondFactorPage)).fields);
  await site.admin.organizations.addMember(site.id, (await eve.me()).user.id, "admin");
  const token = await site.newToken(eve, { organization: site.id, name: "Deploy" });
  const invitation = await site.invite("cam@example.com", "member", eve);

  const ben = site.visitor();
  await ben.signIn("acme", { login_hint: "ben" });
  const benId = (await ben.me()).user.id;
  await site.admin.organizations.addMember(site.id, benId);
  await site.admin.organizations.removeMember(site.id, benId);
  await site.admin.organizations.tieProvider(site.id, "acme");
  const waiting = site.visitor();
  expect(await site.byPassword(waiting)).toBe(GATE);

  const cookies = [eve, phone, ben, waiting].map((browser) => [...browser.cookies()]);
  writeFileSync("kept.json", JSON.stringify({ cookies, key, recoveryCodes, token, invitation }));
});`;

export const AFTER = `${SHARED}
test("carry on with it", async () => {
  const site = await start();
  const { cookies, key, recoveryCodes, token, invitation } = JSON.parse(readFileSync("kept.json", "utf8"));
  const [eve, phone, ben, waiting] = cookies.map((jar) => {
    const browser = site.visitor();
    for (const [name, value] of jar) browser.cookies().set(name, value);
    return browser;
  });
  site.clock.advance(120);

  expect((await site.act(phone, requireSession)).secondFactor).toBe("passkey");
  expect([await site.roleOf(eve), (await site.call(token)).status]).toEqual(["admin", 200]);
  expect(await site.answer(waiting, recoveryCodes[0])).toBe("/dashboard");
  const laptop = site.visitor();
  await site.byPassword(laptop, PASSWORD);
  expect(await site.answer(laptop, site.codeOf(key))).toBe("/dashboard");
  const cam = await site.register("cam@example.com");
  await site.send(cam, "accept", { id: invitation });
  expect(await site.roleOf(cam)).toBe("member");

  await site.act(ben, settingsActions.deleteAccount);
  site.provider.account = person("ben");
  await ben.signIn("acme");
  expect(await site.roleOf(ben)).toBe("404");

  const { account, consequences } = await site.as(eve, () => settingsPage({ sessions: 9, activity: 9 }));
  const { id } = account.identities.find(({ provider }) => provider === "passkey");
  expect(consequences.unlink[id].text).toBe("This signs out 1 device.");
  expect((await site.admin.listActions()).items.map(({ action }) => action)).toContain("attach");
});`;
