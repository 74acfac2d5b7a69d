import { normalizeEmail, subject } from "../claims";
import { AuthError, quote } from "../errors";
import * as known from "./attribute-names";
import { TRANSIENT } from "./names";
import type { Assertion } from "./types";

/** Names of attributes. One that is given is the only place that is looked in. */
export interface AttributeMapping {
  subject?: string;
  email?: string;
  groups?: string;
}

export interface Person {
  sub: string;
  email?: string;
  name?: string;
  given_name?: string;
  family_name?: string;
  /** Undefined if the provider has left them out for being too many. */
  groups?: string[];
}

export function personIn(assertion: Assertion, mapping: AttributeMapping): Person {
  const first = (names: string[]) => valuesOf(assertion, names)[0];
  return {
    sub: subjectIn(assertion, mapping.subject),
    email: emailIn(assertion, mapping.email),
    name: first(known.FULL_NAMES),
    given_name: first(known.GIVEN_NAMES),
    family_name: first(known.FAMILY_NAMES),
    groups: groupsIn(assertion, mapping.groups),
  };
}

/** In the order of `names`, whatever their case, and without blanks or repeats. */
function valuesOf({ attributes }: Assertion, names: string[]): string[] {
  const sent = Object.entries(attributes).map(([name, values]) => ({
    name: name.toLowerCase(),
    values,
  }));
  const found = names.flatMap((wanted) =>
    sent.filter(({ name }) => name === wanted.toLowerCase()).flatMap(({ values }) => values),
  );
  return [...new Set(found)].filter((value) => value.trim());
}

function lastingNameId({ nameId, nameIdFormat }: Assertion): string[] {
  return nameId?.trim() && nameIdFormat?.trim() !== TRANSIENT ? [nameId] : [];
}

function subjectIn(assertion: Assertion, mapped?: string): string {
  const sources = mapped
    ? [valuesOf(assertion, [mapped])]
    : [
        // Entra's NameID is by default the user principal name, which can change.
        valuesOf(assertion, [known.ENTRA_OBJECT_ID]),
        lastingNameId(assertion),
        ...known.STABLE_IDS.map((name) => valuesOf(assertion, [name])),
      ];
  const [value, ...others] = sources.find((values) => values.length > 0) ?? [];
  const refuse = (detail: string) => new AuthError("token_subject_missing", detail);

  if (value === undefined && mapped)
    throw refuse(
      `The assertion has no attribute ${quote(mapped)} to identify the person by. Have your identity provider send it, or choose one of ${quote(Object.keys(assertion.attributes))}.`,
    );
  if (value === undefined)
    throw refuse(
      `The assertion has ${assertion.nameId ? "a transient NameID, which changes at each sign-in," : "no NameID"} and no attribute with a lasting id. Set the NameID format to persistent at your identity provider, or name an attribute that identifies each person.`,
    );
  if (others.length > 0 || !subject.safeParse(value).success)
    throw refuse(
      "The person's id is not one value of up to 255 printable characters. Have your identity provider send such an id, or name an attribute that is one.",
    );
  return value;
}

function emailIn(assertion: Assertion, mapped?: string): string | undefined {
  const candidates = mapped
    ? valuesOf(assertion, [mapped])
    : [
        ...valuesOf(assertion, known.EMAILS),
        ...lastingNameId(assertion),
        ...valuesOf(assertion, [known.ENTRA_UPN]),
      ];
  return candidates.map(normalizeEmail).find(Boolean);
}

function groupsIn(assertion: Assertion, mapped?: string): string[] | undefined {
  const groups = valuesOf(assertion, mapped ? [mapped] : known.GROUPS);
  if (valuesOf(assertion, [known.ENTRA_OVERAGE]).length === 0) return groups;
  // Entra's groups may go by any name, but its roles are never left out.
  const isWhole = mapped && (groups.length > 0 || mapped.toLowerCase() === known.ENTRA_ROLE);
  return isWhole ? groups : undefined;
}
