import { expect, test } from "../support/site";
import { walk } from "../support/walk";

test("a visitor signs in, links a second provider and signs out", async ({ page, site }) => {
  await walk(page, site.url);
  expect(site.output()).not.toMatch(/refused|failed|Error/);
});

test.describe("with scripts off", () => {
  test.use({ javaScriptEnabled: false });

  test("the same walk works", async ({ page, site }) => {
    await walk(page, site.url, { scripts: false });
  });
});
