import { AuthError, at, oauth2 } from "../protocol";
import * as marks from "./marks";

// There is no `revoke`: deauthorizing would cut the business off from the whole platform.
export const stripe = oauth2.preset({
  name: "Stripe",
  mark: marks.stripe,
  canonicalIssuer: "https://connect.stripe.com",
  authorizeUrl: "https://connect.stripe.com/oauth/authorize",
  tokenUrl: "https://connect.stripe.com/oauth/token",
  profileUrl: "https://api.stripe.com/v1/account",
  scope: "read_write",
  clientAuth: "client_secret_post",
  pkce: false,
  // The access token is deprecated. The platform's own key reads the account.
  requireAccessToken: false,
  async fetchProfile({ request, profileUrl, tokenReply, clientSecret }) {
    const { stripe_user_id: id, livemode } = tokenReply;
    const key = await clientSecret();
    // With no account named, Stripe would answer with the platform's own.
    if (typeof id !== "string" || !/^acct_\w+$/.test(id))
      throw new AuthError("profile_invalid", "there is no stripe_user_id");
    if (livemode !== true && !/^[sr]k_test_/.test(key))
      throw new AuthError("account_not_allowed", "a test connection, but a live key");

    const headers = { authorization: `Bearer ${key}`, "stripe-account": id };
    const account = await request(profileUrl, { headers });
    // The rest of an account, such as its bank details, is not ours to keep.
    return {
      id,
      livemode,
      name: at(account, "business_profile.name") ?? at(account, "settings.dashboard.display_name"),
      email: at(account, "email"),
    };
  },
});
