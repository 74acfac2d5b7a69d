import { startPostgres } from "../../scripts/postgres";
import { bareEnvironment, startProcess } from "../support/next-server";
import { expect, signIn, test } from "../support/site";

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

  const args = ["--import", "tsx", "scripts/users/index.ts", "copy-to", postgres.url];
  const command = startProcess(args, { ...bareEnvironment(), NODE_ENV: "production", ...site.env });
  expect(await command.exited, command.output()).toBe(0);
  expect(command.output()).toContain("The app seems to be running");

  // With no row left in the old database, only the new one can know this browser.
  await (await site.store.open()).deleteFrom("sessions").execute();
  await site.restart({ DATABASE_URL: postgres.url });
  await page.reload();
  await expect(page).toHaveURL(`${site.url}/dashboard`);
  expect(await me()).toEqual(before);
});
