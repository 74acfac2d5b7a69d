import { describe, expect, onTestFinished, test } from "vitest";
import { cleanUp } from "../../../lib/runtime/cleanup";
import { serve } from "../../support/loopback-server";
import { FORMATS, readRequest, signingKey } from "../../support/saml";
import { startWithSso } from "../../support/sso";
import { errorIn } from "../../support/visitor";

const DAY = 86_400;

async function withSaml(more?) {
  const site = await startWithSso();
  const org = await site.samlCustomer("corp", more);
  const [id, { saml: urls }] = [await org.connectionId(), (await org.page()).sso.urls];
  const begin = async (browser = site.visitor(), query = "") => ({
    browser,
    request: await org.requestAt(browser, `/api/auth/login/${id}${query}`),
  });
  return { ...site, org, connectionId: id, urls, begin };
}

/** Its metadata is at a URL, and can be changed there. */
async function withMetadataUrl(keys = [signingKey()]) {
  const site = await startWithSso();
  const org = site.withSaml(await site.customer());
  const published = { xml: org.idp.metadata({ keys }) };
  const server = await serve(() => new Response(published.xml));
  onTestFinished(server.stop);
  await site.setUp(org, { metadata: "", metadataUrl: `${server.url}/metadata` });
  return { ...site, org, published, server };
}

test("our metadata is there before anything is saved, and a request is one that Entra takes", async () => {
  const site = await startWithSso();
  const customer = await site.customer();
  const { saml } = (await customer.page()).sso.urls;
  expect(await (await site.visitor().request(saml.entityId)).text()).toContain(
    `Location="${saml.acs}"`,
  );

  const org = await site.setUp(site.withSaml(customer));
  const browser = site.visitor();
  const request = await org.requestAt(
    browser,
    await org.begin(browser, "eve@corp.test", { returnTo: `/${"a".repeat(900)}` }),
  );
  expect(request).toMatchObject({
    acsUrl: saml.acs,
    issuer: saml.entityId,
    loginHint: "eve@corp.test",
    isForced: false,
  });
  expect(request.id).toMatch(/^_/);
  expect(request.relayState.length).toBeLessThanOrEqual(80);
  expect((await org.requestAt(browser, `${saml.signIn}?prompt=login`)).isForced).toBe(true);
});

test("a large answer passes through no URL, and works on another instance and without RelayState", async () => {
  const { org, begin, restart } = await withSaml();
  const { browser, request } = await begin();
  const attributes = {
    mail: "eve@corp.test",
    groups: Array.from({ length: 400 }, (_, n) => `A group ${n}`),
  };
  const response = org.response(request, "eve", { attributes });
  const onward = await org.post({ acsUrl: request.acsUrl }, response);
  expect([response.length > 20_000, onward.length < 300]).toEqual([true, true]);
  expect(await (await restart()).there(browser).follow(onward)).toBe("/dashboard");
});

test("an answer works only in the browser that began, and only if that has posted it", async () => {
  const { org, begin, visitor, connectionId } = await withSaml();
  const [{ browser, request }, other] = [await begin(), await begin()];
  const response = org.response(request, "eve");
  const onward = await org.post(request, response);
  expect(errorIn(await visitor().follow(onward))).toBe("attempt_missing");
  expect(errorIn(await other.browser.clone().follow(onward))).toBe("attempt_missing");
  const crossed = onward.replace(request.relayState, other.request.relayState);
  expect(errorIn(await other.browser.follow(crossed))).toBe("state_mismatch");
  // Whoever has handed their own request to someone else knows its state, but not the answer.
  const guessed = `/api/auth/callback/${connectionId}?state=${request.relayState}`;
  expect(errorIn(await browser.follow(guessed))).toBe("attempt_expired");
});

test("a double click opens one session, and a replay none", async () => {
  const { org, begin, clock } = await withSaml();
  const { browser, request } = await begin();
  const [twin, thief, response] = [
    browser.clone(),
    browser.clone(),
    org.response(request, "eve", { id: "_one" }),
  ];
  expect(await browser.follow(await org.post(request, response))).toBe("/dashboard");
  expect(await twin.follow(await org.post(request, response))).toBe("/dashboard");
  clock.advance(60);
  expect(errorIn(await thief.follow(await org.post(request, response)))).toBe("attempt_used");
  expect(errorIn((await org.signIn("eve", { id: "_one" })).landing)).toBe("token_replayed");
});

test("one customer's answer is of no use at another's connection, even from the same provider", async () => {
  const site = await withSaml();
  const firm = await site.samlCustomer("firm");
  const browser = site.visitor();
  const request = await firm.requestAt(browser, `/api/auth/login/${await firm.connectionId()}`);
  const forCorp = firm.response(request, "eve", { audience: site.urls.entityId });
  expect(errorIn(await firm.finish(browser, await firm.post(request, forCorp)))).toBe(
    "token_audience_mismatch",
  );
  const outside = await firm.signIn("eve", { attributes: { mail: "eve@corp.test" } });
  expect(errorIn(outside.landing)).toBe("sso_address_outside");
});

test("the address may be the NameID, and a test gives advice on a transient one", async () => {
  const { org } = await withSaml();
  const plain = await org.signIn("eve@corp.test", { attributes: {}, format: FORMATS.unspecified });
  expect((await plain.me()).user.email).toBe("eve@corp.test");
  const { problem } = await org.test("_random", { format: FORMATS.transient });
  expect(problem).toEqual({
    code: "token_subject_missing",
    detail: expect.stringContaining("transient"),
  });
});

describe("an answer that nobody has asked for", () => {
  test("begins a new sign-in, and is not used", async () => {
    const { org, urls, visitor } = await withSaml();
    const browser = visitor();
    const unasked = org.response({ acsUrl: urls.acs, issuer: urls.entityId }, "mallory");
    const request = await org.requestAt(
      browser,
      await org.post({ acsUrl: urls.acs, relayState: "https://else.test" }, unasked),
    );
    expect(await browser.me()).toBeNull();
    expect(await org.finish(browser, await org.post(request, org.response(request, "eve")))).toBe(
      "/dashboard",
    );
    expect((await browser.me()).user.email).toBe("eve@corp.test");
  });

  test("does not go round in circles, and fails a test", async () => {
    const { org, urls, visitor } = await withSaml();
    const browser = visitor();
    const unasked = () =>
      org.post(
        { acsUrl: urls.acs },
        org.response({ acsUrl: urls.acs, issuer: urls.entityId }, "eve"),
      );
    await org.requestAt(browser, await unasked());
    expect(errorIn(await org.finish(browser, await unasked()))).toBe("callback_invalid");
    expect((await org.test("eve", { inResponseTo: null })).problem.detail).toContain(
      "which request it answers",
    );
  });
});

test("a provider that takes only a form is sent one", async () => {
  const site = await startWithSso();
  const org = site.withSaml(await site.customer());
  await org.prove();
  await org.save({}, org.idp.metadata({ bindings: ["post"] }));
  const html = await (await org.owner.request(await org.beginTest())).text();
  const inputs = [...html.matchAll(/name="(SAMLRequest|RelayState)" value="(.*?)"/g)];
  expect(html).toContain(`action="${org.idp.signOnUrl}"`);
  const request = readRequest(
    org.idp.signOnUrl,
    Object.fromEntries(inputs.map(([, ...pair]) => pair)),
  );
  await org.finish(org.owner, await org.post(request, org.response(request, "eve")));
  expect((await org.trial()).person.email).toBe("eve@corp.test");
});

test("a file reads the same however it was saved, and one with a DTD or over the cap is refused", async () => {
  const site = await startWithSso();
  const org = site.withSaml(await site.customer());
  const xml = `<?xml version="1.0"?>\r\n${org.idp.metadata()}`;
  const wide = Buffer.from(`\ufeff${xml}`, "utf16le");
  for (const bytes of [`\ufeff${xml}`, wide, Buffer.from(wide).swap16(), xml + " ".repeat(200_000)])
    expect(await org.save({}, bytes)).toBe("connection_saved");
  const metadata = new File([`<!DOCTYPE x [<!ENTITY a "b">]>${org.idp.metadata()}`], "idp.xml");
  expect(await org.problemWith({ protocol: "saml", metadata })).toContain("DTD");
  expect(await org.save({}, xml + " ".repeat(300_000))).toBe("request_too_large");

  const { acs } = (await org.page()).sso.urls.saml;
  const body = `SAMLResponse=${"A".repeat(600_000)}`;
  expect((await site.visitor().request(acs, { method: "POST", body })).status).toBe(413);
});

describe("metadata at a URL", () => {
  test("brings a new certificate with no action, and retires the old one", async () => {
    const { org, published, clock } = await withMetadataUrl();
    const key = signingKey("next");
    expect(errorIn((await org.signIn("eve", { key })).landing)).toBe("token_signature_invalid");
    published.xml = org.idp.metadata({ keys: [key] });
    clock.advance(10);
    expect((await org.signIn("eve", { key })).landing).toBe("/dashboard");
    expect(errorIn((await org.signIn("eve")).landing)).toBe("token_signature_invalid");
  });

  test("stops no sign-in by failing, and cannot become another provider's", async () => {
    const { org, published, server, clock } = await withMetadataUrl();
    const key = signingKey("next");
    published.xml = org.idp
      .metadata({ keys: [key] })
      .replace(org.idp.entityId, "https://else.test");
    const forged = await org.signIn("eve", { key, issuer: "https://else.test" });
    expect(await forged.me()).toBeNull();
    await server.stop();
    clock.advance(40 * DAY);
    expect((await org.signIn("eve")).landing).toBe("/dashboard");
  });
});

test("owners are warned three times of a certificate that has no successor, and it stays trusted", async () => {
  const expiresAt = Date.now() + 40 * DAY * 1000;
  const { org, mailbox, clock, app, published, admin } = await withMetadataUrl([
    signingKey("usual", expiresAt),
  ]);
  async function warningsAfter(days: number) {
    clock.advance(days * DAY + 1);
    await Promise.all([cleanUp(app), cleanUp(app)]);
    return mailbox.mails.filter(({ text }) => text.includes("certificate"));
  }
  const shown = async () => (await admin.organizations.sso.find(org.id)).connection.expiresAt;
  expect([await warningsAfter(0), await shown()]).toEqual([[], undefined]);
  const [first] = await warningsAfter(11);
  expect(first.to).toContain("owner@corp.test");
  expect(first.text).toContain("/org/corp/settings/sso");
  expect(await shown()).toBe(expiresAt - (expiresAt % 1000));
  expect(await warningsAfter(5)).toHaveLength(1);
  expect(await warningsAfter(18)).toHaveLength(2);
  expect(await warningsAfter(7)).toHaveLength(3);
  expect((await org.signIn("eve")).landing).toBe("/dashboard");

  published.xml = org.idp.metadata({ keys: [signingKey("usual", expiresAt), signingKey("next")] });
  expect(await warningsAfter(2)).toHaveLength(3);
});

describe("signing out", () => {
  test("goes on to the provider only if the owner has asked for that", async () => {
    const { org, urls, url } = await withSaml();
    const leave = async () =>
      (await (await org.signIn("eve")).post("/api/auth/logout")).headers.get("location");
    expect(await leave()).toBe(`${url}/`);
    await org.step("saveConnection", { protocol: "saml", signsOut: "on" });
    expect(readRequest(await leave())).toMatchObject({
      kind: "LogoutRequest",
      nameId: "eve",
      sessionIndex: "_session-1",
    });
    expect(await org.owner.next(`${urls.signOut}?SAMLResponse=x`)).toBe(`${url}/`);
  });

  test("at the provider ends the sessions that it names, if it has signed that", async () => {
    const site = await withSaml();
    const { org, urls } = site;
    const firm = await site.samlCustomer("firm");
    const [one, two, elsewhere] = [
      await org.signIn("eve", { sessionIndex: "a" }),
      await org.signIn("eve", { sessionIndex: "b" }),
      await firm.signIn("eve", { sessionIndex: "a" }),
    ];
    const notice = (more) =>
      org.idp.logoutRequest({ destination: urls.signOut, nameId: "eve", ...more });
    const open = () =>
      Promise.all([one, two, elsewhere].map(async (browser) => (await browser.me()) !== null));
    expect((await site.visitor().request(notice({ isSigned: false }))).status).toBe(400);
    const first = notice({ id: "_n", sessionIndexes: ["a"] });
    expect(readRequest(await site.visitor().next(first))).toMatchObject({
      kind: "LogoutResponse",
      inResponseTo: "_n",
    });
    expect(await open()).toEqual([false, true, true]);
    expect((await site.visitor().request(first)).status).toBe(400);
    await site.visitor().request(notice({}));
    expect(await open()).toEqual([false, false, true]);
  });
});
