import { startWithCredentials } from "../../support/credentials";
import { FEATURES, withAcme } from "../../support/organizations";
import { person } from "../../support/scripted-provider";

/** Every feature is on, and Ada owns the organization "acme". */
export async function startUntied(options = {}) {
  const site = await withAcme(
    await startWithCredentials({ ...options, env: { ...FEATURES, ...options.env } }),
  );
  const byProvider = async (name: string, claims = {}) => {
    const browser = site.visitor();
    site.provider.account = person(name, claims);
    await browser.signIn("acme");
    return Object.assign(browser, { id: (await browser.me()).user.id });
  };
  return { ...site, byProvider };
}

/** The provider "acme" is tied to it. */
export async function startTied(options = {}) {
  const site = await startUntied(options);
  await site.admin.organizations.tieProvider(site.id, "acme");
  return site;
}
