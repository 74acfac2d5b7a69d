// Each state is also saved as a screenshot under test-results/, to look at after a change.
import { findRow } from "../../../lib/store/rows";
import { inspect } from "../../support/inspect";
import { test, throughEveryState } from "../../support/sso-site";

test("the pages of single sign-on, in each state", async ({ page, startCustomer }) => {
  test.slow();
  const site = await startCustomer({ AUTH_PASSWORDS: "false" });
  await throughEveryState(page, site, (name) => inspect(page, name));

  const { id } = await findRow(await site.store.open(), "foyer_organizations", { slug: "acme" });
  await site.signInAs(page, { roles: ["admin"] });
  await page.goto(`${site.url}/admin/organizations/${id}`);
  await inspect(page, "sso-console");
  await page.context().clearCookies();
  await page.goto(`${site.url}/login`);
  await inspect(page, "sso-login");
});
