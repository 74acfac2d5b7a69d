import { createHmac } from "node:crypto";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { requireSession } from "../../../lib/auth";
import { invite } from "../../../lib/features/organizations/invite";
import { english } from "../../../lib/messages/translator";
import { snippetsOf } from "../../support/manual";
import { startWithAcme } from "../../support/organizations";
import { dialects } from "../../support/test-app";
import { scratchFolder } from "../../support/users-command";

const SECRET = "a secret of the payment provider's";

/** The manual's own code, as it stands. */
async function startRecipe(dialect) {
  const folder = scratchFolder();
  symlinkSync(resolve("node_modules"), join(folder, "node_modules"), "junction");
  const files = snippetsOf("docs/seats.md").map(({ file, code }) => {
    const path = join(folder, file);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, code.replaceAll('"@/', `"${resolve(".").replaceAll("\\", "/")}/`));
    return path;
  });
  writeFileSync(join(folder, "db/index.ts"), "export const migrations = {};");
  const [, { default: config }, { POST }] = await Promise.all(files.map((path) => import(path)));
  vi.stubEnv("PAYMENT_WEBHOOK_SECRET", SECRET);
  const site = await startWithAcme({ dialect, config });
  return {
    ...site,
    offer: (name, by = site.ada) =>
      site.send(by, "invite", { email: `${name}@example.com`, role: "member" }),
    async deliver(change, { secret = SECRET, age = 0, raw = undefined } = {}) {
      const body = raw ?? JSON.stringify({ organizationId: site.id, ...change });
      const time = String(Math.floor(Date.now() / 1000) - age);
      const signature = createHmac("sha256", secret).update(`m1.${time}.${body}`).digest("base64");
      const headers = {
        "webhook-id": "m1",
        "webhook-timestamp": time,
        "webhook-signature": `v1,${signature}`,
      };
      const request = new Request(site.url, { method: "POST", headers, body });
      return (await site.as(site.visitor(), () => POST(request))).status;
    },
    plans: async () => (await site.db()).selectFrom("seat_plans").select("seats").execute(),
  };
}

describe.each(dialects)("on %s", (dialect) => {
  test("a seat is refused when it is offered, and follows the plan", async () => {
    const site = await startRecipe(dialect);
    const offers = [];
    for (const name of ["ben", "cam", "dev", "cam"]) {
      site.clock.advance(60);
      offers.push(await site.offer(name));
    }
    expect(offers).toEqual([
      "invited_by_link",
      "invited_by_link",
      "invitation_refused",
      "invited_by_link",
    ]);
    expect(await site.deliver({ seats: 4, version: 1 })).toBe(204);
    expect(await site.offer("dev")).toBe("invited_by_link");

    await site.deliver({ seats: 1, version: 2 });
    const ben = await site.person("ben");
    expect(await site.send(ben, "accept", { id: await site.invitationFor(ben.email) })).toBe(
      "join_refused",
    );
  });

  test("the webhook takes only what is signed and fresh, and each change once and in order", async () => {
    const site = await startRecipe(dialect);
    const change = { seats: 9, version: Date.now() };
    expect([
      await site.deliver(change, { secret: "a guess" }),
      await site.deliver(change, { age: 600 }),
      await site.deliver({ ...change, seats: -1 }),
      await site.deliver(change, { raw: "{" }),
      await site.deliver({ ...change, organizationId: "gone" }),
    ]).toEqual([401, 401, 400, 400, 204]);
    expect(await site.plans()).toEqual([]);

    expect(await Promise.all([site.deliver(change), site.deliver(change)])).toEqual([204, 204]);
    expect(await site.deliver({ seats: 2, version: change.version - 1 })).toBe(204);
    expect(await site.plans()).toEqual([{ seats: 9 }]);
    const { items } = await site.admin.organizations.listLog(site.id);
    expect(items).toMatchObject([{ event: "app:plan.changed", actor: "Billing", detail: "9" }]);
  });

  test("of two who are both told that the last seat is free, one gets it", async () => {
    let release: () => void;
    const bothAsked = new Promise<void>((resolve) => {
      release = resolve;
    });
    const beforeInvite = vi.fn(async ({ members, invitations }) => {
      if (beforeInvite.mock.calls.length === 2) release();
      await bothAsked;
      return members + invitations < 3;
    });
    const site = await startWithAcme({ dialect, config: { hooks: { beforeInvite } } });
    const ben = await site.person("ben", "admin");
    const racing = [site.ada, ben].map((by) =>
      site.send(by, "invite", { email: `for-${by.email}`, role: "member" }),
    );
    expect((await Promise.all(racing)).sort()).toEqual(["invitation_refused", "invited_by_link"]);
    expect(beforeInvite.mock.calls.map(([{ invitations }]) => invitations)).toEqual([0, 0, 1]);
  });
});

test("the hook hears only of an invitation that may be sent, and a failure of it refuses", async () => {
  const beforeInvite = vi.fn(() => true);
  const site = await startWithAcme({ config: { hooks: { beforeInvite } } });
  const [ben, email] = [await site.person("ben", "member"), "cam@example.com"];
  expect(await site.send(ben, "invite", { email, role: "member" })).toBe("role_lost");
  expect(await site.send(site.ada, "invite", { email: ben.email, role: "member" })).toBe(
    "already_member",
  );
  const session = {
    ...(await site.as(site.ada, requireSession)),
    impersonator: { id: "root", label: "root" },
  };
  await expect(
    invite({ app: site.app, session }, site.id, { address: email, roles: ["member"] }, english),
  ).rejects.toMatchObject({ exactCode: "impersonating" });
  await site.invite(email);
  await site.invite(email, "admin");
  const common = { email, senderId: site.ada.id, members: 2, invitations: 0 };
  expect(beforeInvite.mock.calls.map(([event]) => event)).toMatchObject([
    { ...common, role: "member", isRenewal: false },
    { ...common, roles: ["admin"], isRenewal: true },
  ]);
  beforeInvite.mockRejectedValue(new Error("down"));
  expect(await site.send(site.ada, "invite", { email: "dev@example.com", role: "member" })).toBe(
    "invitation_refused",
  );
});
