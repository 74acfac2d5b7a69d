import { expect, test } from "vitest";
import { adminActions as actions } from "../../lib/auth/pages";
import { rowsOf } from "../support/accounts";
import { startWithAdmin } from "../support/admin";

const pages = Object.entries(import.meta.glob("../../app/**/admin/**/page.tsx"));

/** Ada is signed in, and each form and address names Ben. Resolves to what Next would act on. */
async function start(roles: string[]) {
  const site = await startWithAdmin({ config: { roles: () => roles } });
  const ben = await site.signedIn("acme", "ben");
  const { id } = (await ben.me()).user;
  const form = new FormData();
  for (const [name, value] of Object.entries({ user: id, id: "editor", email: "cam@example.com" }))
    form.set(name, value);
  const props = { params: Promise.resolve({ id }), searchParams: Promise.resolve({}) };
  const outcomeOf = (work) =>
    site.as(site.ada, work).then(
      () => "shown",
      (error) => error.digest ?? error,
    );
  return { site, form, props, outcomeOf };
}

test("every admin page and action answers 403 to a signed-in user without the role", async () => {
  const { site, form, props, outcomeOf } = await start(["editor", "Admin"]);
  expect(pages.length).toBeGreaterThanOrEqual(5);
  for (const [name, load] of pages) {
    const page = await load();
    expect(await outcomeOf(() => page.default(props)), name).toMatch(/;403$/);
  }
  for (const [name, action] of Object.entries(actions))
    expect(await outcomeOf(() => action(form)), name).toMatch(/;403$/);
  expect(await rowsOf(site, "foyer_admin_log")).toEqual([]);
});

test("no change is made for an admin who signed in a while ago", async () => {
  const { site, form, outcomeOf } = await start(["admin"]);
  site.clock.advance(16 * 60);
  for (const [name, action] of Object.entries(actions)) {
    if (name === "checkProvider") continue;
    site.logs.length = 0;
    await outcomeOf(() => action(form));
    expect(site.logs, name).toMatchObject([{ code: "reauthentication_required" }]);
  }
  expect(await rowsOf(site, "foyer_admin_log")).toEqual([]);
});

test("the page of a user who does not exist is a 404", async () => {
  const { props, outcomeOf } = await start(["admin"]);
  const { default: page } = await import("../../app/(protected)/admin/users/[id]/page");
  expect(await outcomeOf(() => page(props))).toBe("shown");
  expect(
    await outcomeOf(() => page({ ...props, params: Promise.resolve({ id: "gone" }) })),
  ).toMatch(/;404$/);
});
