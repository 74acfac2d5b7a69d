import { expect } from "vitest";
import { AuthError } from "../../../lib/protocol/errors";
import { parseMetadata } from "../../../lib/protocol/saml";
import { scriptedSamlProvider } from "../../support/saml";

/** Far from the system's time, which nothing may go by. */
export const NOW = Date.parse("2021-03-04T12:00:00Z");
export const MINUTE = 60_000;

export const provider = scriptedSamlProvider();
export const idp = parseMetadata(provider.metadata());
export const sp = {
  entityId: "https://app.example.test/saml/acme",
  acsUrl: "https://app.example.test/saml/acme/acs",
  signOutUrl: "https://app.example.test/saml/acme/sign-out",
};

/** The code and the detail, as one line. */
export async function refusal(attempt: Promise<unknown> | (() => unknown)): Promise<string> {
  const error = await Promise.resolve()
    .then(() => (typeof attempt === "function" ? attempt() : attempt))
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(AuthError);
  expect(error.detail).toMatch(/^[A-Z].*\.$/);
  return `${error.exactCode}: ${error.detail}`;
}
