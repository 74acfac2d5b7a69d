import { expect, test } from "vitest";
import { decide } from "../../lib/accounts/policy";

const stranger = {
  trustEmail: false,
  sameEmail: [],
  registrationOpen: true,
  allowedDomains: [],
};
const verifiedEmail = "ada@example.com";
const trusted = { userId: "u1", trustEmail: true };
const untrusted = { userId: "u1", trustEmail: false };
const host = { linked: 1, unlinked: 0, hasUnlinkedIt: false, hasOtherSubject: false };
const refuse = (code) => ({ action: "refuse", code });

test.each([
  ["an unknown identity registers", {}, { action: "register" }],
  [
    "signing in again as oneself works",
    { knownUser: "u1", confirmingUser: "u1" },
    { action: "sign_in", userId: "u1" },
  ],
  [
    "signing in again switches to nobody else",
    { knownUser: "u2", confirmingUser: "u1" },
    refuse("different_user"),
  ],
  ["signing in again registers nobody", { confirmingUser: "u1" }, refuse("different_user")],
  ["a known one signs in", { knownUser: "u1" }, { action: "sign_in", userId: "u1" }],
  [
    "closed registration refuses a stranger",
    { registrationOpen: false },
    refuse("registration_closed"),
  ],
  [
    "closed registration admits a user",
    { registrationOpen: false, knownUser: "u1" },
    { action: "sign_in", userId: "u1" },
  ],
  [
    "closed registration allows linking",
    { registrationOpen: false, linkingUser: "u1" },
    { action: "link", userId: "u1" },
  ],
  [
    "another user's identity cannot be linked",
    { knownUser: "u2", linkingUser: "u1" },
    refuse("identity_in_use"),
  ],
  [
    "linking one's own again refreshes it",
    { knownUser: "u1", linkingUser: "u1" },
    { action: "sign_in", userId: "u1" },
  ],
  [
    "a link goes to who asked, whatever the address",
    { linkingUser: "u2", trustEmail: true, sameEmail: [trusted] },
    { action: "link", userId: "u2" },
  ],
  ["a shared address is refused by default", { sameEmail: [untrusted] }, refuse("email_in_use")],
  [
    "trusting only the new provider is not enough",
    { trustEmail: true, sameEmail: [untrusted] },
    refuse("email_in_use"),
  ],
  [
    "trusting only the old provider is not enough",
    { sameEmail: [trusted] },
    refuse("email_in_use"),
  ],
  [
    "trusting both links",
    { trustEmail: true, sameEmail: [untrusted, trusted] },
    { action: "link", userId: "u1" },
  ],
  [
    "an address that two users have links to neither",
    { trustEmail: true, sameEmail: [trusted, { ...trusted, userId: "u2" }] },
    refuse("email_in_use"),
  ],
  [
    "an address never links to a user with another subject at that issuer",
    { trustEmail: true, sameEmail: [trusted], host: { ...host, hasOtherSubject: true } },
    refuse("subject_changed"),
  ],
  [
    "a user may link a second subject at one issuer themselves",
    { linkingUser: "u1", host: { ...host, hasOtherSubject: true } },
    { action: "link", userId: "u1" },
  ],
  [
    "a full account takes no link by address",
    { trustEmail: true, sameEmail: [trusted], host: { ...host, linked: 20 } },
    refuse("too_many_identities"),
  ],
  [
    "an allowed domain gets in",
    { verifiedEmail, allowedDomains: ["example.com"] },
    { action: "register" },
  ],
  [
    "no verified address, no allowed domain",
    { allowedDomains: ["example.com"] },
    refuse("email_domain_not_allowed"),
  ],
  [
    "a domain's suffix is another domain",
    { verifiedEmail, allowedDomains: ["ample.com"] },
    refuse("email_domain_not_allowed"),
  ],
  [
    "allowed domains bind existing users too",
    { verifiedEmail, knownUser: "u1", allowedDomains: ["corp.example"] },
    refuse("email_domain_not_allowed"),
  ],
])("%s", (_name, facts, decision) => {
  expect(decide({ ...stranger, ...facts })).toEqual(decision);
});
