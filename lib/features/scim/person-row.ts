// Makes a person's row of their attributes, and finds their address among those.
import { isAtAllowedDomain } from "../../accounts/policy";
import { emailKey } from "../../mail/email-key";
import { cleanText, normalizeEmail, type StandardClaims } from "../../protocol/claims";
import { quote } from "../../protocol/errors";
import type { JsonObject } from "../../protocol/json";
import type { App } from "../../runtime/app";
import type { DirectoryPersonRow } from "../../store/directory-rows";
import { findRow } from "../../store/rows";
import type { Db } from "../../store/schema";
import { holderOfAddress } from "../domains/records";
import type { Profile } from "./attributes";
import { conflict, invalid, ScimError } from "./errors";
import { findPeopleAt } from "./person-records";
import {
  columnOf,
  field,
  fitsColumn,
  isSame,
  keyOf,
  listOf,
  requiredColumnOf,
  textOf,
} from "./values";

type Key = Pick<DirectoryPersonRow, "id" | "organization_id">;
type Addresses = Pick<DirectoryPersonRow, "address" | "second_address">;

/** With the user that `old` has. A deactivation keeps the old attributes if it cannot take the new ones. */
export async function personRowOf(
  app: App,
  db: Db,
  key: Key,
  profile: Profile,
  old?: DirectoryPersonRow,
): Promise<DirectoryPersonRow> {
  try {
    return await checkedRow(app, db, key, profile, old);
  } catch (error) {
    if (!(error instanceof ScimError) || profile.isActive || !old?.is_active) throw error;
    return { ...old, is_active: 0, updated_at: app.now() };
  }
}

async function checkedRow(
  app: App,
  db: Db,
  key: Key,
  { attributes, isActive }: Profile,
  old?: DirectoryPersonRow,
): Promise<DirectoryPersonRow> {
  const { id, organization_id } = key;
  const userName = requiredColumnOf("userName", attributes.userName);
  const name_key = keyOf(userName);
  const namesake = await findRow(db, "foyer_directory_people", { name_key, organization_id });
  if (namesake && namesake.id !== id) throw conflict(`The userName ${quote(userName)} is taken.`);

  const emails = emailsIn(attributes);
  const found = await addressesAmong(app, db, organization_id, emails, userName);
  const addresses = found ?? (isActive ? undefined : old);
  if (!addresses)
    throw invalid(
      "invalidValue",
      `${quote(emails[0] ?? userName)} is not an email address at a domain that the organization has verified and this app allows.`,
    );
  const { address, second_address } = addresses;
  const sharers = isActive ? await findPeopleAt(db, organization_id, address) : [];
  if (sharers.some((one) => one.is_active && one.address === address && one.id !== id))
    throw conflict(`Another active user has the address ${address}.`);

  return {
    ...key,
    user_id: old?.user_id ?? null,
    is_active: isActive ? 1 : 0,
    attributes: JSON.stringify(attributes),
    name_key,
    email_key: keyOf(emailsIn(attributes, isWork)[0] ?? emails[0] ?? address),
    external_id: columnOf("externalId", attributes.externalId),
    address,
    second_address,
    roles_due: old?.roles_due ?? 0,
    created_at: old?.created_at ?? app.now(),
    updated_at: app.now(),
  };
}

const isWork = (entry: unknown): boolean => isSame(field(entry, "type"), "work");
const isPrimary = (entry: unknown): boolean => field(entry, "primary") === true;
const hasNoType = (entry: unknown): boolean => field(entry, "type") === undefined;

/** By default the primary one, then the one for work, and then one that says nothing of itself. */
function emailsIn(attributes: JsonObject, only?: typeof isWork): string[] {
  return (only ? [only] : [isPrimary, isWork, hasNoType]).flatMap((matches) => {
    const text = textOf(field(listOf(attributes.emails).find(matches), "value"));
    return text && fitsColumn(text) ? text : [];
  });
}

/** Entra may send an address from elsewhere beside a userName at the organization's domain. */
async function addressesAmong(
  app: App,
  db: Db,
  organizationId: string,
  emails: string[],
  userName: string,
): Promise<Addresses | undefined> {
  const inside: string[] = [];
  for (const address of new Set([...emails, userName].flatMap((text) => addressIn(text) ?? [])))
    if (
      isAtAllowedDomain(address, app.config.allowedEmailDomains) &&
      (await holderOfAddress(db, address)) === organizationId
    )
      inside.push(address);
  const [address, ...others] = inside;
  const second_address = others.find((one) => one === addressIn(userName)) ?? null;
  return address ? { address, second_address } : undefined;
}

function addressIn(text: string): string | undefined {
  const email = normalizeEmail(text);
  return email && emailKey(email);
}

/** For a placeholder. Nobody has proven the address yet. */
export function claimsOf({ id, address, attributes }: DirectoryPersonRow): StandardClaims {
  const { displayName, name }: JsonObject = JSON.parse(attributes);
  const clean = (value: unknown): string => cleanText(textOf(value) ?? "");
  const [given_name, family_name] = [
    clean(field(name, "givenName")),
    clean(field(name, "familyName")),
  ];
  const shown =
    clean(displayName) || clean(field(name, "formatted")) || clean(`${given_name} ${family_name}`);
  return {
    sub: id,
    ...(shown && { name: shown }),
    ...(given_name && { given_name }),
    ...(family_name && { family_name }),
    email: address,
    email_verified: false,
  };
}
