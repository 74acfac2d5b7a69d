import { randomUUID } from "node:crypto";
import type { Page } from "@playwright/test";
import { saveConflict } from "../../lib/accounts/conflicts";
import { addToCounts } from "../../lib/accounts/daily-counts";
import { saveIdentity } from "../../lib/accounts/identities";
import { presets } from "../../lib/providers/by-id";
import { startMailbox } from "../../scripts/demo/mailbox";
import { inspect } from "../support/inspect";
import { newestMail } from "../support/mail";
import { expect, signIn, test } from "../support/site";
import { ANY, exactly, t } from "../support/texts";

// Each state is also saved as a screenshot under test-results/, to look at after a change.

const LONG = "Maximiliana-Wolfeschlegelsteinhausenbergerdorff von und zu Example".repeat(2);

async function visit(page: Page, url: string, states: Record<string, string>) {
  for (const [name, path] of Object.entries(states)) {
    await page.goto(url + path);
    await inspect(page, name);
  }
}

test.slow();
// The real landing page and dashboard are inspected too.
test.use({ siteKind: "app" });

test("public pages", async ({ page, site }) => {
  await visit(page, site.url, { landing: "/", login: "/login", unavailable: "/unavailable" });
  site.demos[1].setOn(false);
  await site.restart({ AUTH_DEMO_DOMAINS: "example.com" });
  await expect.poll(site.output).toMatch(/demo-work.*(degraded|unavailable)/);
  await visit(page, site.url, {
    "login-error": "/login?error=provider_unavailable&provider=demo-work",
  });
});

// These presets hold no URL of their own, so the loopback issuer is all that they call.
const OWN_ISSUER = ["okta", "keycloak", "zitadel"];
const TWELVE = [
  ...OWN_ISSUER,
  ..."north south east west campus partners staff guests alumni".split(" "),
];

for (const ids of [["okta"], TWELVE]) {
  test(`the login page with ${ids.length}, and then with email and passkeys`, async ({
    page,
    provider,
    startSite,
    cleanUp,
  }) => {
    const providers = Object.assign({}, ...ids.map((id) => provider.env(id)));
    const site = await startSite(providers);
    await visit(page, site.url, { [`login-${ids.length}`]: "/login" });

    const mailbox = await startMailbox();
    cleanUp(mailbox.stop);
    await site.restart({ ...providers, ...mailbox.env, AUTH_PASSKEYS: "true" });
    await visit(page, site.url, { [`login-${ids.length}-ways`]: "/login" });
    await page.getByLabel(t("common.emailAddress")).fill("eve@example.com");
    await page.getByRole("button", { name: t("common.continue"), exact: true }).click();
    await expect(page.getByRole("heading", { name: t("code.heading") })).toBeVisible();
    await inspect(page, "login-code");

    await page.getByLabel(t("code.label")).fill(newestMail(mailbox).code);
    await page.getByRole("button", { name: t("common.continue"), exact: true }).click();
    await page.waitForURL(`${site.url}/dashboard`);
    await visit(page, site.url, { [`settings-${ids.length}-ways`]: "/settings" });
  });
}

test("the login page with no provider, and with every preset", async ({ page, startSite }) => {
  const site = await startSite({});
  await visit(page, site.url, { "login-none": "/login" });
  // A name lists a preset. With no client id it stays disabled, and contacts nobody.
  const names = Object.entries(presets).map(([id, preset]) => [
    `AUTH_${id.replaceAll("-", "_").toUpperCase()}_NAME`,
    preset().label.name,
  ]);
  await site.restart(Object.fromEntries(names));
  await visit(page, site.url, { "login-all": "/login?done=deleted" });
});

test("protected pages", async ({ page, site }) => {
  await signIn(page, site.url);
  await visit(page, site.url, {
    dashboard: "/dashboard",
    "not-found": "/no-such-page",
    confirm: "/login?error=reauthentication_required",
    "link-offer": "/settings/link?provider=demo-work",
    settings: "/settings?done=profile_saved",
  });
  await page.getByRole("button", { name: exactly(t("menu.open", { name: ANY })) }).click();
  await inspect(page, "open-menu");
  await page.keyboard.press("Escape");
  await page.getByRole("button", { name: t("data.delete.button") }).click();
  await inspect(page, "open-question");
});

test("admin pages", async ({ page, site }) => {
  await signIn(page, site.url);
  const { userId } = await site.signInAs(await page.context().browser().newPage(), {
    name: LONG,
    email: "ben@example.com",
    roles: ["editor"],
  });
  const db = await site.store.open();
  const claims = { sub: "ben-2", name: "Ben Example", email: "ben@example.com" };
  const conflict = { provider: "demo", issuer: "test", subject: "ben-2", code: "subject_changed" };
  await saveConflict(db, { ...conflict, userId, email: claims.email, claims, at: Date.now() });
  for (let day = 0; day < 25; day++)
    await addToCounts(db, Date.now() - day * 86_400_000, {
      signIns: 20 + ((day * 37) % 41),
      refusals: day % 4,
    });

  await page.goto(`${site.url}/admin/invitations`);
  await page.getByLabel("Email address").fill("cam@example.com");
  await page.getByRole("button", { name: "Invite" }).click();
  await expect(page.getByRole("status")).not.toBeEmpty();
  await inspect(page, "admin-invitations");
  await visit(page, site.url, {
    admin: "/admin",
    "admin-user": `/admin/users/${userId}`,
    "admin-providers": "/admin/providers",
    "admin-log": "/admin/log",
  });
});

test("long names, no email and ten identities", async ({ page, site }) => {
  await site.signInAs(page, { subject: "long", name: LONG, provider: "demo" });
  const { userId } = await site.signInAs(page, { subject: "long", name: LONG, provider: "demo" });
  for (let count = 1; count < 10; count++) {
    const sub = randomUUID();
    await saveIdentity(await site.store.open(), {
      id: sub,
      userId,
      issuer: "test",
      subject: sub,
      provider: ["demo", "demo-work", "removed-provider"][count % 3],
      claims:
        count % 4
          ? {
              sub,
              email: `${"long".repeat(count * 2)}@example.com`,
              email_verified: count % 2 === 0,
            }
          : { sub },
      additionalClaims: {},
      roles: [],
      linkedAt: Date.now() - count * 9e8,
      lastUsedAt: Date.now() - count * 5e6,
    });
  }
  await visit(page, site.url, {
    "long-dashboard": "/dashboard",
    forbidden: "/admin",
    "long-settings": "/settings?error=last_identity",
  });
});
