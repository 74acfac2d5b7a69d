import { expect } from "vitest";
import { CLIENT, expectBearer, failWith } from "../../support/stand-in";
import { ADA, EMAIL, type PresetCase, UNVERIFIED, VERIFIED } from "./case";

const BASECAMP_PROFILE = "GET https://launchpad.37signals.com/authorization.json";
const identity = { id: 9999999, first_name: "Ada", last_name: "Example", email_address: EMAIL };

export const basecamp: PresetCase = {
  issuer: "https://launchpad.37signals.com",
  authorize: "https://launchpad.37signals.com/authorization/new",
  token: "https://launchpad.37signals.com/authorization/token",
  clientAuth: "post",
  pkce: false,
  routes: { [BASECAMP_PROFILE]: { identity, accounts: [{ id: 1, name: "Example Ltd" }] } },
  scenarios: {
    ordinary: { claims: { sub: "9999999", ...ADA, ...UNVERIFIED } },
    "awkward: no token type, and a contact in the user agent": {
      options: { userAgent: "Shop (ops@example.com)" },
      tokenReply: { token_type: undefined },
      routes: {
        [BASECAMP_PROFILE]: (call) => {
          expectBearer(call);
          expect(call.headers["user-agent"]).toBe("Shop (ops@example.com)");
          return { identity: { id: 7, first_name: "Ada", last_name: "" } };
        },
      },
      claims: { sub: "7", name: "Ada", given_name: "Ada" },
    },
    "failing: an organisation's id is no subject": {
      routes: { [BASECAMP_PROFILE]: { accounts: [{ id: 1 }] } },
      error: "profile_invalid",
    },
  },
};

const OCEAN_PROFILE = "GET https://api.digitalocean.com/v2/account";
const team = { uuid: "team-1", name: "Example Ltd" };

export const digitalocean: PresetCase = {
  issuer: "https://cloud.digitalocean.com",
  authorize: "https://cloud.digitalocean.com/v1/oauth/authorize",
  token: "https://cloud.digitalocean.com/v1/oauth/token",
  scope: "account:read",
  clientAuth: "post",
  pkce: true,
  tokenReply: { token_type: "bearer", info: { email: "other@example.com", team_uuid: "team-1" } },
  routes: { [OCEAN_PROFILE]: { account: { uuid: "b6fr89", name: ADA.name, team, ...VERIFIED } } },
  scenarios: {
    ordinary: { claims: { sub: "b6fr89", name: ADA.name, ...VERIFIED } },
    "awkward: no name, and an unverified address": {
      routes: { [OCEAN_PROFILE]: { account: { uuid: "b6fr89", team, ...UNVERIFIED } } },
      claims: { sub: "b6fr89", ...UNVERIFIED },
    },
    failing: {
      routes: { [OCEAN_PROFILE]: failWith(403, { id: "forbidden", message: "Not authorized" }) },
      error: "profile_refused",
    },
  },
};

const connected = (livemode: boolean) => () => ({
  token_type: "bearer",
  scope: "read_write",
  livemode,
  stripe_user_id: "acct_1Example",
});
const stripeAccount = (key: string, account: object) => ({
  "GET https://api.stripe.com/v1/account": ({ headers }) => {
    expect(headers).toMatchObject({
      authorization: `Bearer ${key}`,
      "stripe-account": "acct_1Example",
    });
    return { id: "acct_1Example", ...account };
  },
});

export const stripe: PresetCase = {
  issuer: "https://connect.stripe.com",
  authorize: "https://connect.stripe.com/oauth/authorize",
  token: "https://connect.stripe.com/oauth/token",
  scope: "read_write",
  clientAuth: "post",
  pkce: false,
  tokenReply: connected(true),
  routes: stripeAccount(CLIENT.clientSecret, { email: EMAIL, business_profile: { name: "Shop" } }),
  scenarios: {
    ordinary: { claims: { sub: "acct_1Example", name: "Shop", ...UNVERIFIED } },
    "awkward: test mode with a test key, and only a dashboard name": {
      options: { clientSecret: "sk_test_example" },
      clientAuth: ({ form }) => expect(form.client_secret).toBe("sk_test_example"),
      tokenReply: connected(false),
      routes: stripeAccount("sk_test_example", {
        email: null,
        business_profile: { name: null },
        settings: { dashboard: { display_name: "Shop" } },
      }),
      claims: { sub: "acct_1Example", name: "Shop" },
    },
    "failing: a test connection with a live key": {
      tokenReply: connected(false),
      error: "account_not_allowed",
    },
    "failing: no account is named": {
      tokenReply: () => ({ livemode: true }),
      error: "profile_invalid",
    },
  },
};
