// What the customers' worlds have to reach.

const REFUSALS = [
  ...["domain_public", "domain_record_missing", "domain_record_wrong", "domain_taken"],
  ...[
    "domain_needed",
    "sso_untested",
    "sso_needs_other_method",
    "sso_address_outside",
    "sso_link_refused",
  ],
  ...["provider_unknown", "email_domain_unknown", "email_in_use", "would_lock_out"],
  ...["SCIM 400", "SCIM 401", "SCIM 403", "SCIM 404", "SCIM 409"],
];

/** The rules and the checks note these in `model.met`. */
const SITUATIONS = [
  "two customers assert the same subject and address",
  "a connection loses its last domain",
  "a connection replaces a tie",
  "a connection goes with its organization",
  "an owner does without the required connection",
  "a stranded account is joined by its next connection",
  "a stranded account is joined by another method",
  "a sign-in by a connection waits for a second factor",
  "an impersonator is refused a customer's form",
  "a token is suspended with its connection",
  "a sign-in changes a member's roles",
  "a recheck changes a member's roles",
  "a provisioned person arrives by the connection",
  "a provisioned person arrives by another method",
  "a deactivated person signs in, and stays out",
  "a directory adopts a member",
  "a directory adopts a former member",
  "a directory is refused an outsider's account",
  "a directory names another's user",
  "a directory removes an owner",
  "a directory ends a member's token",
  "a directory's group changes a member's roles",
  "a replaced token still works",
  "a directory's token is refused, since it was revoked",
  "a directory's token is refused, since its organization was deleted",
  "a customer's double click",
  "a customer's old tab: ok",
  "a customer's old tab: nothing_pending",
];

/** It is there to be refused. */
const NEVER_SUCCEEDS = "set up while viewing";

export function customersGoalsFor(kinds: string[]) {
  return [...kinds.filter((kind) => kind !== NEVER_SUCCEEDS), ...REFUSALS, ...SITUATIONS];
}
