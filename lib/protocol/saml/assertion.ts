import { AuthError, quote } from "../errors";
import {
  checkIssuer,
  checkPeriod,
  idOf,
  isSameUrl,
  malformed,
  requiredTimeOf,
  timeOf,
  wrongUrl,
} from "./checks";
import { ASSERTION, BEARER } from "./names";
import { attribute, children, elementsIn, isNamed, textOf } from "./read-xml";
import type { Assertion, IdentityProvider, ServiceProvider } from "./types";

/** However long the provider allows, so that no id has to be remembered for longer. */
const MAX_AGE_MS = 3_600_000;

/** No assertion is used twice or passed on, which meets the last two. */
const KNOWN_CONDITIONS = ["AudienceRestriction", "OneTimeUse", "ProxyRestriction"];

/** Checks and reads an assertion whose signature has been verified. */
export function readAssertion(
  assertion: Element,
  signedRequestId: string | undefined,
  { idp, sp, now }: { idp: IdentityProvider; sp: ServiceProvider; now: number },
): Assertion {
  checkIssuer(assertion, idp);
  const conditions = conditionsFor(assertion, sp);
  const confirmation = confirmationFor(assertion, sp);

  const issuedAt = requiredTimeOf(assertion, "IssueInstant");
  const from = Math.max(
    issuedAt,
    timeOf(conditions, "NotBefore") ?? 0,
    timeOf(confirmation, "NotBefore") ?? 0,
  );
  const until = Math.min(
    issuedAt + MAX_AGE_MS,
    timeOf(conditions, "NotOnOrAfter") ?? Number.POSITIVE_INFINITY,
    requiredTimeOf(confirmation, "NotOnOrAfter"),
  );
  const expiresAt = checkPeriod("assertion", from, until, now);

  const inResponseTo = attribute(confirmation, "InResponseTo") ?? signedRequestId;
  if (signedRequestId && signedRequestId !== inResponseTo)
    throw new AuthError(
      "callback_invalid",
      "The response and its assertion answer different requests. Start the sign-in again.",
    );

  const [statement] = children(assertion, ASSERTION, "AuthnStatement");
  if (!statement)
    throw malformed(
      "The assertion does not say that anyone signed in. Have your identity provider include an AuthnStatement.",
    );
  const [nameId] = children(assertion, ASSERTION, "Subject", "NameID");
  return {
    id: idOf(assertion),
    inResponseTo,
    expiresAt,
    nameId: textOf(nameId) || undefined,
    nameIdFormat: attribute(nameId, "Format"),
    nameQualifier: attribute(nameId, "NameQualifier"),
    spNameQualifier: attribute(nameId, "SPNameQualifier"),
    sessionIndex: attribute(statement, "SessionIndex"),
    attributes: attributesOf(assertion),
  };
}

function conditionsFor(assertion: Element, sp: ServiceProvider): Element {
  const [conditions] = children(assertion, ASSERTION, "Conditions");
  const restrictions = children(assertion, ASSERTION, "Conditions", "AudienceRestriction").map(
    (restriction) => children(restriction, ASSERTION, "Audience").map((one) => textOf(one).trim()),
  );
  // Each restriction has to be met, by any one of its audiences.
  const unmet = restrictions.find((audiences) => !audiences.includes(sp.entityId));
  if (!conditions || restrictions.length === 0 || unmet)
    throw wrongUrl("The assertion's Audience (the entity ID)", unmet?.join(", "), sp.entityId);

  const unknown = elementsIn(conditions).find(
    (condition) => !KNOWN_CONDITIONS.some((name) => isNamed(condition, ASSERTION, name)),
  );
  if (!unknown) return conditions;
  throw malformed(
    `The assertion has the condition ${quote(unknown.localName)}, which this app cannot check. Remove it at your identity provider.`,
  );
}

/** Always the same one, so that no other can make the assertion good again after `expiresAt`. */
function confirmationFor(assertion: Element, sp: ServiceProvider): Element {
  const bearers = children(assertion, ASSERTION, "Subject", "SubjectConfirmation")
    .filter((confirmation) => attribute(confirmation, "Method") === BEARER)
    .flatMap((confirmation) => children(confirmation, ASSERTION, "SubjectConfirmationData"));
  if (bearers.length === 0)
    throw malformed(
      "The assertion has no bearer SubjectConfirmation. Have your identity provider send one.",
    );
  const ours = bearers.find((data) => isSameUrl(attribute(data, "Recipient"), sp.acsUrl));
  if (ours) return ours;
  const recipient = attribute(bearers[0], "Recipient");
  throw wrongUrl("The assertion's Recipient (the ACS or reply URL)", recipient, sp.acsUrl);
}

/** node-saml keeps only the last of a repeated attribute, which is how Keycloak sends roles. */
function attributesOf(assertion: Element): Record<string, string[]> {
  const attributes: Record<string, string[]> = Object.create(null);
  for (const element of children(assertion, ASSERTION, "AttributeStatement", "Attribute")) {
    const name = attribute(element, "Name");
    if (!name) continue;
    attributes[name] ??= [];
    attributes[name].push(...children(element, ASSERTION, "AttributeValue").map(textOf));
  }
  return attributes;
}
