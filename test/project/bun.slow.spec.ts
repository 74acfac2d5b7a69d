import { existsSync } from "node:fs";
import { join } from "node:path";
import { freePort } from "../../scripts/loopback";
import { cloneWith } from "../support/package-managers";
import { expect, signIn, test } from "../support/site";

test("under bun, a script installs, and the app and the tests' PostgreSQL run after bun add", async ({
  page,
  cleanUp,
}) => {
  test.setTimeout(600_000);
  const project = cloneWith("bun");
  cleanUp(project.remove);
  expect(await project.run("bun run doctor")).toMatch(/Installing.*bun.*`bun run dev` supplies/s);
  await project.run("bun add clsx@2.1.1");

  const port = await freePort();
  const url = `http://localhost:${port}`;
  const dev = project.start("bun run dev", { PORT: String(port) });
  cleanUp(dev.interrupt);
  await expect.poll(dev.output, { timeout: 120_000 }).toContain(`Open ${url}`);
  expect(dev.output()).not.toContain("Installing");
  // Compiles the pages, which can take longer than a click may.
  for (const route of ["/login", "/api/auth/login/none", "/api/auth/callback/none"])
    await fetch(url + route);
  await signIn(page, url);
  await dev.interrupt();

  await project.run("bun run vitest run --project foyer test/scripts/postgres");
  expect(existsSync(join(project.path, "node_modules/clsx"))).toBe(true);
  expect(existsSync(join(project.path, "node_modules/.package-lock.json"))).toBe(false);
});
