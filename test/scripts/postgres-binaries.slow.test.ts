import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { startPostgres } from "../../scripts/postgres";
import { fetchedPgCtl } from "../../scripts/postgres-binaries";
import { tempFolder } from "../../scripts/temp-folder";
import { startApp } from "../support/test-app";

test("a machine with no PostgreSQL gets one that runs the app", async () => {
  const folder = tempFolder();
  onTestFinished(folder.remove);
  const server = await startPostgres(fetchedPgCtl(join(folder.path, "postgres")));
  onTestFinished(server.remove);
  const site = await startApp({ env: { DATABASE_URL: server.url } });
  expect(await (await site.signInAs({ name: "Ada" })).me()).toMatchObject({
    user: { name: "Ada" },
  });
});
