import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { tempFolder } from "../../../../scripts/temp-folder";
import { expect, signIn, test } from "../../../support/site";
import { usersCommand } from "../../../support/users-process";

test("an imported user whose id has signs that a URL escapes opens in the console", async ({
  page,
  site,
  cleanUp,
}) => {
  const folder = tempFolder();
  cleanUp(folder.remove);
  const file = join(folder.path, "users.csv");
  writeFileSync(file, "id,email,name\nauth0|5f:7c=+~.x,eve@example.com,Eve Example\n");
  const [code, output] = await usersCommand(site.env, "import", file, "--verified");
  expect(code, output).toBe(0);

  await signIn(page, site.url);
  await page.goto(`${site.url}/admin`);
  await page.getByRole("link", { name: "Eve Example" }).click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Eve Example");
});
