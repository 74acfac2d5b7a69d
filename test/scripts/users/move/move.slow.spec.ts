import { startPostgres } from "../../../../scripts/postgres";
import { expect, signIn, test } from "../../../support/site";
import { usersCommand } from "../../../support/users-process";

test("a browser that was signed in on SQLite is signed in after the move to PostgreSQL", async ({
  page,
  site,
  cleanUp,
}) => {
  const postgres = await startPostgres();
  cleanUp(postgres.remove);
  await signIn(page, site.url);
  const me = async () => (await page.request.get(`${site.url}/api/me`)).json();
  const before = await me();

  const [code, output] = await usersCommand(site.env, "copy-to", postgres.url);
  expect(code, output).toBe(0);
  expect(output).toContain("The app seems to be running");

  // With no row left in the old database, only the new one can know this browser.
  await (await site.store.open()).deleteFrom("sessions").execute();
  await site.restart({ DATABASE_URL: postgres.url });
  await page.reload();
  await expect(page).toHaveURL(`${site.url}/dashboard`);
  expect(await me()).toEqual(before);
});
