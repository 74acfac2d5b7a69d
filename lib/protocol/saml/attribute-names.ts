const CLAIMS = "http://schemas.xmlsoap.org/ws/2005/05/identity/claims";
const ENTRA = "http://schemas.microsoft.com/identity/claims";
const WINDOWS = "http://schemas.microsoft.com/ws/2008/06/identity/claims";

export const ENTRA_OBJECT_ID = `${ENTRA}/objectidentifier`;
/** The user principal name, and not a name to show. */
export const ENTRA_UPN = `${CLAIMS}/name`;
export const ENTRA_ROLE = `${WINDOWS}/role`;
/** Sent in place of the groups of someone who is in more than 150. */
export const ENTRA_OVERAGE = "http://schemas.microsoft.com/claims/groups.link";

/** The best come first. A new name goes last, or people's subjects would change. */
export const STABLE_IDS = [
  "urn:oasis:names:tc:SAML:attribute:subject-id",
  "subject-id",
  "urn:oasis:names:tc:SAML:attribute:pairwise-id",
  "pairwise-id",
  "urn:oid:1.3.6.1.4.1.5923.1.1.1.13",
  "eduPersonUniqueId",
  "urn:oid:1.3.6.1.4.1.5923.1.1.1.10",
  "eduPersonTargetedID",
  `${WINDOWS}/primarysid`,
  "urn:oid:1.3.6.1.4.1.5923.1.1.1.6",
  "eduPersonPrincipalName",
  `${CLAIMS}/upn`,
  "urn:oid:0.9.2342.19200300.100.1.1",
  "uid",
];

export const EMAILS = [
  `${CLAIMS}/emailaddress`,
  "urn:oid:0.9.2342.19200300.100.1.3",
  "urn:oid:1.2.840.113549.1.9.1",
  "email",
  "mail",
  "emailAddress",
  "email_address",
  "user.email",
];

export const FULL_NAMES = [
  `${ENTRA}/displayname`,
  "urn:oid:2.16.840.1.113730.3.1.241",
  "displayName",
  "display_name",
  "fullName",
  "name",
  "http://schemas.xmlsoap.org/claims/CommonName",
  "urn:oid:2.5.4.3",
  "cn",
];

export const GIVEN_NAMES = [
  `${CLAIMS}/givenname`,
  "urn:oid:2.5.4.42",
  "givenName",
  "given_name",
  "firstName",
  "first_name",
  "user.firstName",
];

export const FAMILY_NAMES = [
  `${CLAIMS}/surname`,
  "urn:oid:2.5.4.4",
  "sn",
  "surname",
  "familyName",
  "family_name",
  "lastName",
  "last_name",
  "user.lastName",
];

export const GROUPS = [
  `${WINDOWS}/groups`,
  ENTRA_ROLE,
  "http://schemas.xmlsoap.org/claims/Group",
  "urn:oid:1.3.6.1.4.1.5923.1.5.1.1",
  "isMemberOf",
  "groups",
  "group",
  "memberOf",
  "roles",
  "role",
];
