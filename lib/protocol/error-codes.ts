const UNVERIFIABLE = "We could not confirm who you are with {provider}, so nobody was signed in.";
const BAD_LOGOUT = "The sign-out notice from {provider} was not valid.";

/** Every stable code, with a sentence that is safe to show. docs/errors.md has causes and fixes. */
export const errorMessages = {
  // The provider
  provider_unknown: "There is no such sign-in provider.",
  provider_misconfigured: "Sign-in with {provider} is not set up correctly.",
  provider_unavailable: "We cannot reach {provider} right now. Try again, or choose another way.",
  provider_response_invalid: "We could not read the answer from {provider}. Try again shortly.",
  provider_error: "Sign-in with {provider} did not go through. Please try again.",
  discovery_issuer_mismatch: "Sign-in with {provider} is not set up correctly.",
  client_rejected: "This app's credentials were not accepted by {provider}.",
  sign_out_incomplete:
    "You are signed out here, but we could not sign you out at {provider}. On a shared device, sign out there too.",

  // The attempt
  access_denied: "Sign-in was cancelled, or {provider} did not allow it.",
  interaction_required: "You need to sign in at {provider} first.",
  attempt_missing: "This sign-in was not started in this browser, or is over. Please start again.",
  attempt_expired: "That took too long, so we stopped the sign-in. Please try again.",
  attempt_used: "This sign-in was already used. Please start again.",
  preview_refused: "We could not send you back to the preview where this sign-in began.",
  state_mismatch: "This answer belongs to a different sign-in. Please start again.",
  callback_invalid: "The answer from {provider} was incomplete. Please try again.",
  callback_issuer_mismatch: UNVERIFIABLE,
  callback_issuer_missing: UNVERIFIABLE,
  grant_rejected: "The sign-in was turned down by {provider}. Please try again.",

  // Signed tokens: ID tokens, logout tokens and signed profiles
  id_token_missing: UNVERIFIABLE,
  token_malformed: UNVERIFIABLE,
  token_algorithm_refused: UNVERIFIABLE,
  token_key_unknown: UNVERIFIABLE,
  token_signature_invalid: UNVERIFIABLE,
  token_type_invalid: UNVERIFIABLE,
  token_issuer_mismatch: UNVERIFIABLE,
  token_audience_mismatch: UNVERIFIABLE,
  token_audience_untrusted: UNVERIFIABLE,
  token_azp_mismatch: UNVERIFIABLE,
  token_subject_missing: UNVERIFIABLE,
  token_expiry_missing: UNVERIFIABLE,
  token_expired: UNVERIFIABLE,
  token_issued_at_missing: UNVERIFIABLE,
  token_not_yet_valid: UNVERIFIABLE,
  token_too_old: UNVERIFIABLE,
  token_replayed: "This proof of sign-in was already used. Please start again.",
  nonce_mismatch: UNVERIFIABLE,
  auth_time_missing: UNVERIFIABLE,
  auth_time_too_old: "Your sign-in at {provider} is too old. Please sign in there again.",
  acr_insufficient: "This app needs a stronger sign-in at {provider}.",
  refresh_identity_changed: UNVERIFIABLE,
  logout_event_missing: BAD_LOGOUT,
  logout_nonce_present: BAD_LOGOUT,
  logout_target_missing: BAD_LOGOUT,

  // The profile
  profile_refused: "Your profile was not shared by {provider}.",
  profile_invalid: UNVERIFIABLE,
  userinfo_subject_mismatch: UNVERIFIABLE,

  // Email and passkeys
  mail_unavailable: "We cannot send email right now. Try again, or choose another way.",
  mail_refused: "Our mail server did not accept that email address. Check it, and try again.",
  too_many_emails:
    "Too many emails have been asked for. Use the last one, or try again in an hour.",
  code_wrong: "That is not the code. Check the email, and try again.",
  too_many_codes: "Too many wrong codes were tried. Ask for a new email, and open the link in it.",
  link_invalid:
    "That link is incomplete or too old. Use the code in the email, or ask for a new one.",
  email_has_provider: "That email address signs in through its organization, and not with a code.",
  way_not_allowed: "Your organization does not allow this way to sign in. Use its own sign-in.",
  passkey_unknown:
    "That passkey belongs to no account here. Sign in another way, then add it in settings.",
  passkey_invalid: "We could not verify that passkey. Please try again.",

  // The account
  account_not_allowed: "This account is not allowed to sign in here.",
  account_disabled:
    "This account has been disabled. If you think that is a mistake, ask whoever runs this app.",
  email_domain_not_allowed: "Signing in here takes a verified email address at an approved domain.",
  email_domain_unknown: "That email address has no company sign-in here. Choose another way.",
  email_in_use:
    "You already have an account with this email address. Sign in as you did before, and then you can link {provider} to it.",
  subject_changed:
    "This email address belongs to a user whom we know by a different account at {provider}. If that is you, sign in another way and link this account in settings, or ask whoever runs this app.",
  registration_closed: "New accounts cannot be created with {provider}.",
  identity_in_use: "That account at {provider} is linked to another user.",
  too_many_identities: "No more sign-in methods can be linked. Unlink one in settings first.",
  too_many_unlinked: "So many sign-in methods have been unlinked that no new one can be linked.",
  identity_unknown: "That sign-in method is no longer linked.",
  last_identity: "You could not sign in without this sign-in method, so it cannot be unlinked.",
  link_session_changed: "You signed out or switched user while linking. Please try again.",
  reauthentication_required: "For your security, sign in again to continue.",
  different_user: "That is not the account that you are signed in with. Choose your own.",
  user_switched:
    "That page was opened as another user than the one who is signed in now, so nothing was changed.",
  hook_failed: "Something went wrong while signing you in. Please try again.",
  name_invalid: "A name can have at most 100 characters.",

  // Administration
  user_unknown: "There is no such user.",
  own_account: "You cannot do that to your own account. Ask another admin.",
  role_lost: "You no longer have the role that this change needs, so nothing was changed.",
  role_invalid: "That role cannot be granted. Check its name.",
  role_not_granted: "That role was not granted here, so it cannot be revoked here.",
  email_invalid: "That is not a valid email address.",
  already_registered: "A user has that email address already. Grant the roles to them.",
  invitation_not_mailed:
    "The invitation is ready, but we could not send its email. Tell them yourself, or invite them again.",
  nothing_pending: "That has been settled or replaced meanwhile. Please look again.",

  // The request and the app
  unauthenticated: "Please sign in to continue.",
  cross_site_request: "This request came from another site, so it was refused.",
  request_too_large: "The request was too large.",
  rate_limited: "Too many sign-in attempts. Wait a minute, then try again.",
  store_unavailable: "The service is briefly unavailable. Please try again.",
  internal_error: "Something went wrong on our side. Please try again.",
} as const;

export type ErrorCode = keyof typeof errorMessages;

export function isErrorCode(value: unknown): value is ErrorCode {
  return typeof value === "string" && Object.hasOwn(errorMessages, value);
}

export function messageFor(code: ErrorCode, providerName = "the provider"): string {
  return errorMessages[code].replace("{provider}", () => providerName);
}
