// What the clients' worlds have to reach.

const REFUSALS = [
  ...["app_request_expired", "user_code_wrong", "user_code_taken", "organization_unchosen"],
  "owner_token_protected",
  ...["OAuth invalid_client", "OAuth invalid_grant", "OAuth invalid_scope"],
  ...["OAuth access_denied", "OAuth authorization_pending", "OAuth expired_token"],
];

const EFFECTS = ["endApps", "stopApps", "endOrganizationApps", "stopOrganizationApps"];

/** The rules and the checks note these in `model.met`. */
const SITUATIONS = [
  "an organization's list has a token",
  "a request is answered twice",
  "a grant ends since its code came again",
  "a grant ends since a spent refresh token came again",
  "a grant outlasts a second poll",
  "a grant outlasts its revoked access token",
  "a prompt repeat gets the same pair",
  "a refresh replaces a dead access token",
  "a code is refused for now",
  "a code is refused for good",
  "a code is refused: it expired",
  "a refresh is refused by the user's provider",
  "refreshes keep a grant beyond its first lifetime",
  ...[
    ...["it expired", "it was revoked", "its identity was lost", "its membership ended"],
    ...["its user was deleted", "everyone was signed out", "its user is disabled"],
  ].map((cause) => `a refresh token is refused: ${cause}`),
];

/** These are there to be refused, or count as the kinds that they draw. */
const NEVER_SUCCEED = [
  ...["poll in vain", "redeem a code again", "reuse a refresh token late"],
  ...["change a grant's account", "change a grant's organization", "reach for an owner's token"],
];

export function clientsGoalsFor(kinds: string[]) {
  return [
    ...kinds.filter((kind) => !NEVER_SUCCEED.includes(kind)),
    ...REFUSALS,
    ...EFFECTS,
    ...SITUATIONS,
  ];
}
