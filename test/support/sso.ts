import { onTestFinished } from "vitest";
import { ssoActions, ssoPage } from "../../lib/auth/pages";
import { findSlot } from "../../lib/features/sso/records";
import { findRow } from "../../lib/store/rows";
import { startDns } from "./dns-server";
import { startWithEverything } from "./everything";
import { outcomeOf } from "./organizations";
import { readRequest, scriptedSamlProvider } from "./saml";
import { person } from "./scripted-provider";
import { startProvider } from "./test-app";
import { locationOf, type Visitor } from "./visitor";

export const SSO = { AUTH_SSO: "true", AUTH_SCIM: "true", AUTH_SSO_PRIVATE_HOSTS: "127.0.0.1" };

/** The app with every feature on and a DNS server of its own, and the steps that a customer takes. */
export async function startWithSso(options = {}) {
  const dns = await startDns();
  onTestFinished(() => dns.stop());
  const env = { ...SSO, AUTH_SSO_DNS_SERVERS: dns.address, ...options.env };
  const site = await startWithEverything({ ...options, env });
  const below = (url: string) => url.replace(site.url, "");

  /** An organization at `<slug>.test`, with an owner who signs in by an emailed code, and with nothing set up. */
  async function customer(slug = "corp", domain = `${slug}.test`) {
    const owner = await site.register(`owner@${domain}`);
    const ownerId = await site.idOf(owner);
    const { id } = await site.admin.organizations.create({ slug }, ownerId);
    const connectionId = async () => (await findSlot(await site.db(), id)).id;
    const page = (query = {}, by: Visitor = owner) => site.act(by, () => ssoPage(slug, query));
    /** Resolves to where the action leads. */
    const submit = async (action: keyof typeof ssoActions, fields = {}, by: Visitor = owner) =>
      site.act(by, ssoActions[action], {
        organization: id,
        connection: await connectionId(),
        ...fields,
      });
    const step = async (...given: Parameters<typeof submit>) => outcomeOf(await submit(...given));

    async function prove(wanted = domain) {
      await step("claimDomain", { domain: wanted });
      const { record } = (await page()).domains.find((one) => one.domain === wanted);
      dns.set(record.name, { txt: [record.value] });
      return step("proveDomain", { domain: wanted });
    }
    /** The sentence that the page has for settings that could not be saved. */
    async function problemWith(fields: object) {
      const { searchParams } = new URL(await submit("saveConnection", fields), site.url);
      return (await page(Object.fromEntries(searchParams))).sso.problem;
    }
    const beginTest = async (by = owner) =>
      locationOf(await by.post("/api/auth/sso/test", { organization: id }));
    /** Where typing this address on the login page leads. */
    const begin = async (browser: Visitor, email: string, form = {}) =>
      locationOf(await browser.post("/api/auth/login", { email, ...form }));
    const trial = async () => (await page()).sso.connection.trial;
    const row = async () =>
      findRow(await site.db(), "foyer_connections", { id: await connectionId() });
    const roleOf = (browser: Visitor) => site.roleOf(browser, slug);
    return {
      slug,
      domain,
      id,
      owner,
      ownerId,
      connectionId,
      page,
      submit,
      step,
      prove,
      problemWith,
      beginTest,
      begin,
      trial,
      row,
      roleOf,
    };
  }
  type Customer = Awaited<ReturnType<typeof customer>>;

  /** A provider for it, which is not connected yet. */
  async function withOidc(org: Customer) {
    const idp = await startProvider(site.clock);
    const { issuer, clientId, clientSecret } = idp;
    const settings = { protocol: "oidc", issuer, clientId, clientSecret };
    const as = (name: string, claims = {}) => {
      idp.account = person(name, { email: `${name}@${org.domain}`, ...claims });
    };
    return {
      ...org,
      idp,
      settings,
      as,
      save: (more = {}) => org.step("saveConnection", { ...settings, ...more }),
      async test(name = "owner", claims = {}) {
        as(name, claims);
        await org.owner.follow(await org.beginTest());
        return org.trial();
      },
      /** A browser that has been to the provider, with where it has ended. */
      async signIn(name: string, claims = {}, browser = site.visitor()) {
        as(name, claims);
        return Object.assign(browser, { landing: await browser.signIn(await org.connectionId()) });
      },
      async link(browser: Visitor, name: string, claims = {}) {
        as(name, claims);
        return outcomeOf(await browser.link(await org.connectionId()));
      },
    };
  }

  function withSaml(org: Customer, idp = scriptedSamlProvider()) {
    /** Follows redirects to the provider, and reads what it is asked. */
    async function requestAt(browser: Visitor, start: string) {
      let url = start.startsWith("/") ? site.url + start : start;
      while (url.startsWith(site.url)) url = await browser.next(url);
      return readRequest(url);
    }
    const response = (request, name: string, more = {}) =>
      idp.response({
        request,
        nameId: name,
        attributes: { mail: `${name}@${org.domain}` },
        now: site.clock.now(),
        ...more,
      });
    /** From the provider's site, and so with no cookie. Resolves to where the browser is sent. */
    async function post(
      { acsUrl, relayState }: { acsUrl?: string; relayState?: string },
      SAMLResponse: string,
    ) {
      const body = new URLSearchParams({
        SAMLResponse,
        ...(relayState && { RelayState: relayState }),
      });
      return locationOf(await site.visitor().request(acsUrl, { method: "POST", body }));
    }
    async function finish(browser: Visitor, start: string) {
      let url = start;
      while (url.startsWith(`${site.url}/api/auth/`)) url = await browser.next(url);
      return below(url);
    }
    const roundTrip = async (browser: Visitor, start: string, name: string, more = {}) => {
      const request = await requestAt(browser, start);
      return finish(browser, await post(request, response(request, name, more)));
    };
    return {
      ...org,
      idp,
      requestAt,
      response,
      post,
      finish,
      save: (more = {}, xml: BlobPart = idp.metadata()) =>
        org.step("saveConnection", {
          protocol: "saml",
          metadata: new File([xml], "idp.xml"),
          ...more,
        }),
      async test(name = "owner", more = {}) {
        await roundTrip(org.owner, await org.beginTest(), name, more);
        return org.trial();
      },
      async signIn(name: string, more = {}, browser = site.visitor()) {
        const start = `/api/auth/login/${await org.connectionId()}`;
        return Object.assign(browser, { landing: await roundTrip(browser, start, name, more) });
      },
    };
  }

  /** Takes all four steps. */
  async function setUp<
    Org extends Customer & { save(more?): Promise<string>; test(): Promise<unknown> },
  >(org: Org, more = {}) {
    const outcomes = [await org.prove(), await org.save(more)];
    const trial = await org.test();
    outcomes.push(await org.step("turnOn"));
    if (outcomes.at(-1) !== "turned_on")
      throw new Error(`Setting up ended in ${outcomes}: ${JSON.stringify(trial)}`);
    return org;
  }

  return {
    ...site,
    dns,
    below,
    customer,
    withOidc,
    withSaml,
    setUp,
    oidcCustomer: async (slug?: string, more?: object) =>
      setUp(await withOidc(await customer(slug)), more),
    samlCustomer: async (slug?: string, more?: object) =>
      setUp(withSaml(await customer(slug)), more),
  };
}
