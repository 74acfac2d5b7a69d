import { expect, test } from "vitest";
import { signOnRequest } from "../../../lib/protocol/saml";
import { readRequest } from "../../support/saml";
import { idp, NOW, sp } from "./setup";

const options = { id: "_request", relayState: "handle", now: NOW };

test("a request has our id, time and URLs, and is not signed", async () => {
  const { url, fields } = await signOnRequest(idp, sp, options);
  expect(fields).toBeUndefined();
  expect([...new URL(url).searchParams.keys()]).toEqual(["SAMLRequest", "RelayState"]);
  expect(readRequest(url)).toMatchObject({
    kind: "AuthnRequest",
    id: "_request",
    issuer: sp.entityId,
    acsUrl: sp.acsUrl,
    destination: idp.signOnUrl,
    relayState: "handle",
    isForced: false,
    xml: expect.stringContaining('IssueInstant="2021-03-04T12:00:00.000Z"'),
  });
});

test("it names no authentication context, NameID format or subject, and a hint goes in the URL", async () => {
  const { url } = await signOnRequest(idp, sp, { ...options, loginHint: "a+b@acme.test" });
  expect(readRequest(url).loginHint).toBe("a+b@acme.test");
  expect(readRequest(url).xml).not.toMatch(/AuthnContext|Format|Subject|acme\.test/);
});

test("it can ask for a fresh sign-in", async () => {
  const { url } = await signOnRequest(idp, sp, { ...options, isForced: true });
  expect(readRequest(url).isForced).toBe(true);
});

test("the sign-on URL keeps its query", async () => {
  const signOnUrl = `${idp.signOnUrl}?idpid=C1&b=2`;
  const { url } = await signOnRequest({ ...idp, signOnUrl }, sp, options);
  expect(url).toContain(`${signOnUrl}&SAMLRequest=`);
  expect(readRequest(url).destination).toBe(signOnUrl);
});

test("for the POST binding it is a form's fields, and not deflated", async () => {
  const { url, fields } = await signOnRequest({ ...idp, binding: "post" }, sp, options);
  expect(url).toBe(idp.signOnUrl);
  expect(atob(fields.SAMLRequest)).toMatch(/^<samlp:AuthnRequest /);
  expect(readRequest(url, fields)).toMatchObject({ id: "_request", relayState: "handle" });
});
