import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { tempFolder } from "../../scripts/temp-folder";
import { bareEnvironment, startProcess } from "../support/next-server";
import { expect, signIn, test } from "../support/site";

test("an imported user whose id has signs that a URL escapes opens in the console", async ({
  page,
  site,
  cleanUp,
}) => {
  const folder = tempFolder();
  cleanUp(folder.remove);
  const file = join(folder.path, "users.csv");
  writeFileSync(file, "id,email,name\nauth0|5f:7c=+~.x,eve@example.com,Eve Example\n");
  const args = ["--import", "tsx", "scripts/users/index.ts", "import", file, "--verified"];
  const command = startProcess(args, { ...bareEnvironment(), NODE_ENV: "production", ...site.env });
  expect(await command.exited, command.output()).toBe(0);

  await signIn(page, site.url);
  await page.goto(`${site.url}/admin`);
  await page.getByRole("link", { name: "Eve Example" }).click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Eve Example");
});
