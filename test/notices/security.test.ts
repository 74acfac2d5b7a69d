import { expect, test } from "vitest";
import { authenticatorPage, issueRecoveryCodes, settingsActions } from "../../lib/auth/pages";
import { en } from "../../lib/messages/en";
import { rowsOf } from "../support/accounts";
import { startWithCredentials } from "../support/credentials";
import { t } from "../support/texts";

test("each change is told to the addresses that the user had before it", async () => {
  const site = await startWithCredentials();
  const eve = await site.register();
  const told = async (change) => {
    site.mailbox.mails.length = 0;
    const result = await change();
    return [await site.notices(), result];
  };
  const expectTold = async (key, change, values?, to = ["eve@example.com"]) => {
    const [notices, result] = await told(change);
    expect(notices.sort()).toEqual(to.map((one) => `${one}: ${t(`mail.security.${key}`, values)}`));
    return result;
  };
  const unlink = (provider) => async () => {
    const { id } = (await rowsOf(site, "identities")).find((row) => row.provider === provider);
    await site.act(eve, settingsActions.unlink, { id });
  };
  expect(await site.notices()).toEqual([]);

  const acme = { provider: "Acme", account: "ada@example.com" };
  await expectTold("address.linked", () => eve.link("acme"), acme);
  await expectTold("address.unlinked", unlink("acme"), acme, [
    "ada@example.com",
    "eve@example.com",
  ]);
  await expectTold("passkey.linked", () => site.addPasskey(eve));
  await expectTold("passkey.unlinked", unlink("passkey"));
  await expectTold("password_set", () => site.setPassword(eve));
  await expectTold("password_removed", () => site.act(eve, settingsActions.removePassword));
  await expectTold("authenticator_added", () => site.enrol(eve));
  const { fields } = await site.open(eve, authenticatorPage);
  const [code] = await expectTold("recovery_codes_replaced", () =>
    site.act(eve, issueRecoveryCodes, fields),
  );
  await expectTold("recovery_code_used", () => site.byCode(eve).then(() => site.answer(eve, code)));
  await expectTold("authenticator_removed", () =>
    site.act(eve, settingsActions.removeAuthenticator),
  );
});

test("a failure to send undoes nothing", async () => {
  const site = await startWithCredentials();
  const eve = await site.register();
  await site.mailbox.stop();
  const device = await site.addPasskey(eve);
  await site.settled();
  expect(site.logs).toContainEqual(expect.objectContaining({ event: "a security email failed" }));
  expect(await site.usePasskey(site.visitor(), device)).toBe("/dashboard");
});

test("they are in the page's language, and can be turned off", async () => {
  const noticesWith = async (env) => {
    const site = await startWithCredentials({ env });
    const eve = site.visitor({ "accept-language": "de" });
    await site.byCode(eve);
    await site.addPasskey(eve);
    return site.notices();
  };
  const [german] = await noticesWith({ AUTH_LOCALES: "en,de" });
  expect(german).toContain("Passkey hinzugefügt");
  expect(german).not.toContain(en["mail.security.passkey.linked"]);
  expect(await noticesWith({ AUTH_EMAIL_SECURITY_NOTICES: "false" })).toEqual([]);
});
