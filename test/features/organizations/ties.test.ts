// What an admin of the app decides by tying a provider.
import { expect, test } from "vitest";
import { organizationAdminActions, settingsActions } from "../../../lib/auth/pages";
import { listReceived } from "../../../lib/features/organizations/received";
import { outcomeOf } from "../../support/organizations";
import { person } from "../../support/scripted-provider";
import { startApp } from "../../support/test-app";
import { errorIn } from "../../support/visitor";
import { startTied, startUntied } from "./tied";

const withoutAcme = (env) =>
  Object.fromEntries(Object.entries(env).filter(([name]) => !name.startsWith("AUTH_ACME_")));

async function withRoot(site, root) {
  await site.admin.grantRole((await root.me()).user.id, "admin");
  return (fields = {}) =>
    site.act(root, organizationAdminActions.tieProvider, {
      organization: site.id,
      provider: "acme",
      ask: "1",
      ...fields,
    });
}

test.each([
  "signing in again",
  "linking it afterwards",
  "coming back as a new user",
  "asserting an invited address",
])("an admin who ties their own provider does not get in by %s", async (how) => {
  const site = await startUntied();
  const root = how.startsWith("linking")
    ? await site.register("root@example.com")
    : await site.byProvider("root");
  expect(outcomeOf(await (await withRoot(site, root))())).toBe("tied");
  if (how.startsWith("linking")) await root.link("acme", { login_hint: "root" });
  if (how.startsWith("coming")) await site.act(root, settingsActions.deleteAccount);
  const id = await site.invite("cam@example.com", "owner");

  const again = await site.byProvider(
    "root",
    how.startsWith("asserting") ? { email: "cam@example.com" } : {},
  );
  expect([await site.send(again, "accept", { id }), await site.roleOf(again)]).toEqual([
    "invitation_not_yours",
    "404",
  ]);
  expect(await site.roleOf(await site.byProvider("ben"))).toBe("member");
});

test("nor as a new user once the account that tied it has been deleted by another admin", async () => {
  const site = await startUntied();
  const root = await site.byProvider("root");
  await (await withRoot(site, root))();
  await site.admin.deleteUser(root.id);
  expect(await site.roleOf(await site.byProvider("root"))).toBe("404");
});

test.each([
  ["is no longer set up", (site) => startApp({ env: withoutAcme(site.env), clock: site.clock })],
  [
    "has been trusted again",
    async (site) => {
      await site.admin.organizations.tieProvider(site.id, null);
      await site.admin.organizations.trustProvider("acme");
      return site;
    },
  ],
])(
  "an address that a customer's provider claimed counts for no other organization once it %s",
  async (_name, change) => {
    const site = await startTied();
    const mallory = await site.byProvider("mallory", { email: "cto@example.com" });
    const { id: organization } = await site.admin.organizations.create(
      { slug: "other" },
      site.ada.id,
    );
    await site.send(site.ada, "invite", { organization, email: "cto@example.com", role: "owner" });
    const { app } = await change(site);
    expect(await listReceived(app, await site.db(), mallory.id)).toEqual([]);
  },
);

test("a provider that is taken is tied to a second organization only once the admin has confirmed", async () => {
  const site = await startTied();
  const { id: organization } = await site.admin.organizations.create(
    { slug: "other" },
    site.ada.id,
  );
  const tie = await withRoot(site, await site.person("root"));
  const tiedTo = async () =>
    (await site.admin.organizations.listCustomerProviders())[0].organizations
      .map(({ slug }) => slug)
      .sort();

  expect(await tie({ organization })).toContain("confirm=provider");
  expect(await tiedTo()).toEqual(["acme"]);
  const confirmed = { organization, provider: "acme" };
  await site.act(await site.person("root"), organizationAdminActions.tieProvider, confirmed);
  expect(await tiedTo()).toEqual(["acme", "other"]);
});

test("with registration closed, the admin chooses whether its new users register, and a removed one does not", async () => {
  const site = await startUntied({ env: { AUTH_REGISTRATION: "false" } });
  const tie = await withRoot(site, await site.person("root"));
  const arrive = async (name: string) => {
    site.provider.account = person(name);
    return errorIn(await site.visitor().signIn("acme"));
  };
  await tie({ registration: "closed" });
  expect(await arrive("ben")).toBe("registration_closed");

  await tie({ registration: "open" });
  expect((await site.admin.organizations.find({ id: site.id })).opensRegistration).toBe(true);
  const ben = await site.byProvider("ben");
  expect(await site.roleOf(ben)).toBe("member");
  expect(errorIn(await site.byCode(site.visitor(), "eve@example.com"))).toBe("registration_closed");

  await site.send(site.ada, "remove", { id: ben.id });
  await site.admin.deleteUser(ben.id);
  expect(await arrive("ben")).toBe("registration_closed");
  await tie({ provider: "" });
  expect(await arrive("cam")).toBe("registration_closed");
});

test("with no domains, only its own organization's invitation opens registration to it", async () => {
  const config = { organizations: { invitationsOpenRegistration: true } };
  const site = await startTied({ env: { AUTH_REGISTRATION: "false" }, config });
  const { id: organization } = await site.admin.organizations.create(
    { slug: "other" },
    site.ada.id,
  );
  await site.send(site.ada, "invite", { organization, email: "ben@example.com", role: "member" });
  site.provider.account = person("ben");
  expect(errorIn(await site.visitor().signIn("acme"))).toBe("registration_closed");

  const id = await site.invite("ben@example.com");
  await site.send(await site.byProvider("ben"), "accept", { id });
  expect(await site.send(site.ada, "invite", { email: "ben@example.com", role: "member" })).toBe(
    "already_member",
  );
});

test("a provider is not trusted again while it is tied", async () => {
  const site = await startTied();
  await expect(site.admin.organizations.trustProvider("acme")).rejects.toMatchObject({
    code: "nothing_pending",
  });
});
