// Who is in a world, and how its app is set up.

export const PEOPLE = ["ada", "ben", "cam", "dev", "eli"];
export const [HOME, WORK] = ["home.example", "work.example"];
export const ADDRESSES = PEOPLE.flatMap((person) => [`${person}@${HOME}`, `${person}@${WORK}`]);

/**
 * Anyone has an account at "social". "company" lists the work domain, gives roles and is rechecked.
 * "customer" has no domains, and asserts whichever address it is asked to.
 */
export const PROVIDERS = ["social", "company", "customer"];

/** Those that organizations compete for. People have accounts at both by other methods too. */
export const DOMAINS = [HOME, "customer.example"];
export const GROUPS = ["leads", "finance"];
export const MAPPABLE_ROLES = ["admin", "billing", "agent"];

export const SLUGS = ["red", "blue"];
export const RANKS = ["owner", "admin", "member"];
export const FURTHER_ROLES = ["billing", "agent"];
/** Those of a form that has only one field for them. */
export const MEMBER_ROLES = [...RANKS, "billing"];
export const PERMISSIONS = {
  read: ["member", "admin"],
  reply: ["agent", "owner"],
  pay: ["billing"],
};
export const APP_ROLES = ["admin", "support"];
export const SEATS = 4;
/** Of members and invitations together. It is over the seats, so that a join can be refused too. */
export const OFFERS = 6;
/** What the app's `roles` gives to an emailed code or a password for this address. */
export const rolesOfAddress = (address: string) => [`friend of ${address.split("@")[0]}`];

export const SCOPES = { "notes:read": "Read your notes", "notes:write": "Change your notes" };
export const DECLARED_CLIENT = { id: "cli", name: "Example CLI", refreshes: true };
export const PAIRS_PER_GRANT = 10;

const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
export const LIFETIMES = {
  session: 30 * DAY,
  idleSession: 7 * DAY,
  recentSignIn: 20 * HOUR,
  waiting: DAY,
  invitation: 7 * DAY,
  emailedLink: HOUR / 6,
  impersonation: HOUR,
  replacedDirectoryToken: 7 * DAY,
  request: HOUR,
  deviceRequest: 15 * MINUTE,
  code: 5 * MINUTE,
  /** How long the cleanup leaves a request that has expired. */
  pastRequest: HOUR,
  accessToken: HOUR,
  refreshRepeat: MINUTE,
  idleGrant: 90 * DAY,
  unusedClient: DAY,
  askingClient: 2 * HOUR,
  usedClient: 180 * DAY,
  /** Longer than all the steps of a world, so only a wait brings a recheck on. */
  recheck: 6 * HOUR,
};

export const USUAL_SETTINGS = {
  twoFactor: true,
  twoFactorRequired: "false",
  passwords: true,
  passkeys: true,
  organizations: true,
  /** These two count only in a world with customers, and while organizations are on. */
  sso: true,
  scim: true,
  apiTokens: true,
  /** These two count only in a world with clients, and while API tokens are on. */
  oauthServer: true,
  declaresClient: true,
  impersonation: true,
  turnstile: false,
  /** The hour's total is one email, and a script has had it. */
  emailsRunOut: false,
  /** By `beforeSendCode`. */
  refusedAddresses: [] as string[],
  registration: true,
  allowedDomains: [] as string[],
  companyDomains: [WORK],
  companyAllowsEmail: true,
  companyAllowsPasskeys: true,
  /** Of "social" and of emailed codes. */
  trustEmail: false,
  /** Each stands for one value of AUTH_SECRET. The first seals. */
  secrets: [1],
};
export type Settings = typeof USUAL_SETTINGS;

export const UNUSUAL_SETTINGS: Partial<Settings>[] = [
  { twoFactor: false },
  { twoFactor: false },
  { twoFactorRequired: "true" },
  { twoFactorRequired: "admin" },
  { passwords: false },
  { passkeys: false },
  { organizations: false },
  { apiTokens: false },
  { impersonation: false },
  { registration: false },
  { allowedDomains: [HOME] },
  { allowedDomains: [WORK] },
  { companyDomains: [] },
  { companyAllowsEmail: false },
  { companyAllowsPasskeys: false },
  { trustEmail: true },
];

export const SETTINGS_OF_BOTS: Partial<Settings>[] = [
  { turnstile: true },
  { emailsRunOut: true },
  { refusedAddresses: [`ada@${HOME}`, `ben@${HOME}`, `cam@${HOME}`] },
];

export function variablesOf(settings: Settings): Record<string, string> {
  const variables = {
    AUTH_SECRET: settings.secrets.map((nth) => `secret number ${nth}`.padEnd(40, ".")),
    AUTH_TWO_FACTOR: settings.twoFactor,
    AUTH_TWO_FACTOR_REQUIRED: settings.twoFactor && settings.twoFactorRequired,
    AUTH_PASSWORDS: settings.passwords,
    AUTH_PASSKEYS: settings.passkeys,
    AUTH_ORGANIZATIONS: settings.organizations,
    AUTH_API_TOKENS: settings.apiTokens,
    AUTH_IMPERSONATION: settings.impersonation,
    AUTH_REGISTRATION: settings.registration,
    AUTH_SESSION_TTL: LIFETIMES.session / 1000,
    AUTH_SESSION_IDLE_TTL: LIFETIMES.idleSession / 1000,
    AUTH_RECENT_SIGN_IN_TTL: LIFETIMES.recentSignIn / 1000,
    AUTH_ATTEMPT_TTL: LIFETIMES.waiting / 1000,
    AUTH_EMAIL_SENDS_PER_ADDRESS: 1000,
    AUTH_EMAIL_SENDS_PER_CLIENT: 1000,
    AUTH_EMAIL_SENDS_IN_ALL: settings.emailsRunOut ? 1 : 10_000,
    AUTH_EMAIL_TRUST_EMAIL: settings.trustEmail,
    AUTH_SOCIAL_TRUST_EMAIL: settings.trustEmail,
    AUTH_COMPANY_DOMAINS: settings.companyDomains,
    AUTH_COMPANY_ALLOW_EMAIL: settings.companyAllowsEmail,
    AUTH_COMPANY_ALLOW_PASSKEYS: settings.companyAllowsPasskeys,
    AUTH_COMPANY_RECHECK_SECONDS: LIFETIMES.recheck / 1000,
    AUTH_COMPANY_OFFLINE_ACCESS: true,
    AUTH_COMPANY_OFFLINE_PARAMS: "prompt=consent",
    AUTH_COMPANY_ROLES_CLAIM: "roles",
    AUTH_COMPANY_SECOND_FACTOR_AMR: "mfa",
  };
  return Object.fromEntries(Object.entries(variables).map(([name, value]) => [name, `${value}`]));
}
