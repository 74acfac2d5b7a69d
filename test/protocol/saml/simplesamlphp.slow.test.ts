import { randomUUID } from "node:crypto";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import * as saml from "../../../lib/protocol/saml";
import { FORMATS, readRequest } from "../../support/saml";
import { NO_SIMPLESAMLPHP, startSimpleSamlPhp, USERS } from "../../support/simplesamlphp";

const isSkipped = NO_SIMPLESAMLPHP && !process.env.CI;
const newId = () => `_${randomUUID()}`;
const fieldIn = (page: string, name: string) =>
  new RegExp(`name="${name}" value="([^"]*)"`).exec(page)?.[1].replaceAll("&amp;", "&");

describe.skipIf(isSkipped)(`SimpleSAMLphp${isSkipped ? ` (${NO_SIMPLESAMLPHP})` : ""}`, () => {
  let server: Awaited<ReturnType<typeof startSimpleSamlPhp>>;
  let idp: saml.IdentityProvider;
  // Nothing is sent to this app: the browser below stops where it would leave the provider.
  const newApp = () => ({
    entityId: `https://app.example.test/${randomUUID()}`,
    acsUrl: "https://app.example.test/acs",
    signOutUrl: "https://app.example.test/sign-out",
  });

  beforeAll(async () => {
    server = await startSimpleSamlPhp();
    idp = saml.parseMetadata(await (await fetch(server.metadataUrl)).text());
  });
  afterAll(() => server?.stop());

  function newBrowser() {
    const jar = new Map<string, string>();
    return async function go(url: string, form?: Record<string, string>) {
      if (new URL(url).origin !== server.url) return { url, page: "" };
      const answer = await fetch(url, {
        redirect: "manual",
        headers: { cookie: [...jar.values()].join("; ") },
        ...(form && { method: "POST", body: new URLSearchParams(form) }),
      });
      for (const cookie of answer.headers.getSetCookie())
        jar.set(cookie.split("=")[0], cookie.split(";")[0]);
      const [page, location] = [await answer.text(), answer.headers.get("location")];
      return location ? go(new URL(location, url).href) : { url, page };
    };
  }
  type Browser = ReturnType<typeof newBrowser>;

  async function signIn(
    go: Browser,
    sp: saml.ServiceProvider,
    { to = idp, isForced = false } = {},
  ) {
    const id = newId();
    const options = { id, relayState: "handle", isForced, now: Date.now() };
    const request = await saml.signOnRequest(to, sp, options);
    let { url, page } = await go(request.url, request.fields);
    const AuthState = fieldIn(page, "AuthState");
    if (AuthState)
      ({ page } = await go(url, { AuthState, username: "ada", password: USERS.ada.password }));
    expect(fieldIn(page, "RelayState"), server.log()).toBe("handle");
    const assertion = await saml.verifyResponse(fieldIn(page, "SAMLResponse"), idp, sp, Date.now());
    expect(assertion.inResponseTo).toBe(id);
    return { assertion, wasAsked: Boolean(AuthState) };
  }

  test("it takes our metadata, and signs in someone whose NameID is transient", async () => {
    const [sp, go] = [newApp(), newBrowser()];
    server.registerMetadata(saml.ourMetadata(sp));
    const { assertion } = await signIn(go, sp);
    expect(assertion.nameIdFormat).toBe(FORMATS.transient);
    expect(saml.personIn(assertion, {})).toEqual({
      sub: "ada",
      email: "ada@acme.test",
      name: "Ada Example",
      groups: ["staff", "admins"],
    });
    expect((await signIn(go, sp)).wasAsked).toBe(false);
    expect((await signIn(go, sp, { isForced: true })).wasAsked).toBe(true);
  });

  test.each(["saml20.sign.response", "saml20.sign.assertion"])("with %s off", async (setting) => {
    const sp = newApp();
    server.register(sp, { [setting]: false });
    expect((await signIn(newBrowser(), sp)).assertion.attributes.uid).toEqual(["ada"]);
  });

  test("it reads a posted request", async () => {
    const sp = newApp();
    server.register(sp);
    const { wasAsked } = await signIn(newBrowser(), sp, { to: { ...idp, binding: "post" } });
    expect(wasAsked).toBe(true);
  });

  test("a response from its dashboard is unsolicited", async () => {
    const [sp, go] = [newApp(), newBrowser()];
    server.register(sp);
    await signIn(go, sp);
    const { page } = await go(server.dashboardUrl(sp.entityId));
    const assertion = await saml.verifyResponse(fieldIn(page, "SAMLResponse"), idp, sp, Date.now());
    expect(assertion.inResponseTo).toBeUndefined();
  });

  test("a sign-out that we begin ends its session", async () => {
    const [sp, go] = [newApp(), newBrowser()];
    server.register(sp);
    const { assertion } = await signIn(go, sp);
    const id = newId();
    const { url } = await go(await saml.signOutUrl(idp, sp, { ...assertion, id, now: Date.now() }));
    expect(url.split("?")[0]).toBe(sp.signOutUrl);
    expect(readRequest(url)).toMatchObject({ kind: "LogoutResponse", inResponseTo: id });
    expect((await signIn(go, sp)).wasAsked).toBe(true);
  });

  test("a sign-out that it begins is verified, and it accepts our answer", async () => {
    const [sp, go] = [newApp(), newBrowser()];
    server.register(sp);
    const { assertion } = await signIn(go, sp);
    const { search, searchParams } = new URL((await go(server.signOutUrl)).url);
    const request = await saml.verifySignOutRequest(search, idp, sp, Date.now());
    expect(request).toMatchObject({
      nameId: assertion.nameId,
      sessionIndexes: [assertion.sessionIndex],
    });
    const answer = await saml.signOutResponseUrl(idp, sp, {
      id: newId(),
      inResponseTo: request.id,
      relayState: searchParams.get("RelayState"),
      now: Date.now(),
    });
    expect((await go(answer)).url).toBe(server.signedOutUrl);
    expect((await signIn(go, sp)).wasAsked).toBe(true);
  });
});
