// Every sentence that a visitor or user sees, in ICU message format. docs/languages.md shows how
// to reword one from a file of your own. Owners rely on the keys, so never rename one.

const UNVERIFIABLE = "We could not confirm who you are with {provider}, so nobody was signed in.";
const BAD_LOGOUT = "The sign-out notice from {provider} was not valid.";

export const en = {
  // Sign-in methods
  "method.email": "Email",
  "method.passkey": "Passkey",
  "method.password": "Password",
  "method.unknown": "the provider",
  "state.operational": "Operational",
  "state.degraded": "Degraded",
  "state.unavailable": "Unavailable",
  "state.misconfigured": "Misconfigured",
  "state.not_contacted": "Not used yet",

  // The landing page and the dashboard
  "home.lead":
    "Accounts, settings and an admin console are in place, and every line is yours. Come in, look around, then add your own pages.",
  "home.signIn": "Sign in",
  "home.methods.title": "Any way in",
  "home.methods.text":
    "Fifty providers, emailed codes and passkeys. Set a variable or two, and the button appears.",
  "home.outages.title": "Up when they are down",
  "home.outages.text":
    "A provider's outage stays its own. Everyone else keeps signing in, and settings shows why.",
  "home.sessions.title": "Signed out means signed out",
  "home.sessions.text":
    "Each request checks the session, so ending one on any device holds from its next click.",
  "dashboard.title": "Dashboard",
  "dashboard.welcome": "Welcome",
  "dashboard.welcomeByName": "Welcome, {name}",
  "dashboard.signedIn": "You are signed in.",
  "dashboard.methods.title": "Add a sign-in method",
  "dashboard.methods.text": "Keep a second way in, in case one provider is down.",
  "dashboard.devices.title": "See your devices",
  "dashboard.devices.text": "Sign any of them out, from here and at once.",
  "dashboard.admin.title": "Open the admin console",
  "dashboard.admin.text": "Users, roles and invitations, for those with the admin role.",
  "dashboard.placeholder": "Your app goes here. Start with {file}.",

  // Around every page
  "nav.skip": "Skip to content",
  "nav.main": "Main",
  "nav.admin": "Admin",
  "nav.legal": "Legal",
  "menu.open": "Account: {name}",
  "menu.unnamed": "Your account",
  "menu.settings": "Account settings",
  "menu.signOut": "Sign out",
  "common.continue": "Continue",
  "common.cancel": "Cancel",
  "common.save": "Save",
  "common.dismiss": "Dismiss",
  "common.copy": "Copy",
  "common.copied": "Copied",
  "common.tryAgain": "Try again",
  "common.justNow": "just now",
  "common.emailAddress": "Email address",
  "common.sendCode": "Send a code",

  // The login page
  "login.title": "Sign in",
  "login.heading": "Sign in to {app}",
  "login.leadOpen": "New here? This creates your account too.",
  "login.leadClosed": "For existing and invited users.",
  "login.confirmHeading": "Confirm it is you",
  "login.confirmLead": "Then we will take you back.",
  "login.goBack": "Go back without signing in again",
  "login.deleted": "Your account has been deleted.",
  "login.noMethod":
    "No way to sign in is set up yet. If this is your app, add one as {file} shows.",
  "login.continueWith": "Continue with {provider}",
  "login.lastUsed": "Last used",
  "login.or": "or",
  "login.workEmail": "Work email",
  "login.emailPlaceholder": "you@example.com",
  "login.passwordPlaceholder": "Leave empty to get a code",
  "login.useCode": "Email me a code",
  "login.forgotPassword": "Forgot password?",
  "login.retry": "Try {provider} again",
  "login.reference": "Reference: {code}",
  "code.heading": "Check your email",
  "code.lead": "We sent a code and a link to {email}.",
  "code.label": "Code",
  "code.placeholder": "Enter the code",
  "code.resend": "Send a new email",
  "code.goBack": "Go back",
  "passkey.signIn": "Sign in with a passkey",
  "passkey.use": "Use a passkey",
  "passkey.add": "Add a passkey",
  "passkey.exists": "This device has a passkey for your account already.",
  "passkey.failed": "The passkey could not be used. Try again, or choose another way.",
  "secondFactor.title": "Two-step verification",
  "secondFactor.lead": "Enter the six-digit code from your authenticator app.",
  "secondFactor.passkeyLead": "Use your passkey to finish signing in.",
  "secondFactor.recovery.open": "Use a recovery code",
  "secondFactor.recovery.label": "Recovery code",
  "secondFactor.recovery.button": "Use code",
  "secondFactor.lost":
    "If you have lost it, ask whoever runs this app to reset your second factor.",

  // The steps of an emailed link, and of a provider that answers in the URL's fragment
  "link.open.title": "Open your link",
  "link.open.text":
    "Copy the whole link from the email or the address bar, and paste it here. In the browser where you asked for it, the code works too.",
  "link.signIn.title": "Sign in with this email address?",
  "link.signIn.button": "Sign in",
  "link.link.title": "Link this email address?",
  "link.link.button": "Link",
  "link.warning": "Go on only if it is yours, and you asked for this.",
  "relay.title": "Signing in with {provider}",
  "relay.needsScript": "This step needs JavaScript.",
  "relay.confirm.title": "Continue with {provider}?",
  "relay.confirm.account": "You will be signed in as {account}.",
  "relay.confirm.warning":
    "If that is not your own account, cancel: its owner could see whatever you do here.",

  // Settings
  "settings.title": "Settings",
  "settings.sections": "Sections",
  "settings.done.profile_saved": "Your profile is saved.",
  "settings.done.passkey_renamed": "The passkey is renamed.",
  "settings.done.linked": "{provider} is linked. You can now sign in with it.",
  "settings.done.unlinked": "{provider} is unlinked, and no longer signs you in.",
  "settings.done.session_ended": "That device is signed out.",
  "settings.done.others_ended": "All other devices are signed out.",
  "settings.done.password_set": "Your password is saved, and your other devices are signed out.",
  "settings.done.password_removed": "Your password is removed.",
  "settings.done.authenticator_removed": "Your authenticator app is removed.",
  "settings.unknownProvider": "That account",
  "profile.title": "Profile",
  "profile.about": "How you appear in this app.",
  "profile.noEmail": "No email address",
  "profile.name": "Name",
  "profile.source": "Picture and email from",
  "profile.hint": "Clear the name to use the one from your sign-in.",
  "profile.save": "Save profile",
  "methods.title": "Sign-in methods",
  "methods.about": "Each of these signs you in to this account.",
  "methods.unverified": "Email not verified",
  "methods.dates": "Added {added} · Used {used}",
  "methods.needed": "You need this one to sign in. Add another as a spare.",
  "methods.unlink.button": "Unlink",
  "methods.unlink.label": "Unlink {provider}, {account}",
  "methods.unlink.question": "Unlink {provider}?",
  "methods.remove.button": "Remove",
  "methods.remove.label": "Remove {provider}, {account}",
  "methods.remove.question": "Remove {provider}?",
  "methods.consequence":
    "{account} will no longer sign you in, and other devices that used it will be signed out.",
  "methods.add": "Add another",
  "methods.link": "Link {provider}",
  "methods.emailToLink": "Email address to link",
  "methods.newPasskeyName": "Name of a new passkey",
  "methods.passkeyName": "Passkey name",
  "methods.rename.button": "Rename",
  "methods.rename.field": "New name for {name}",
  "methods.rename.label": "Rename {name}",
  "offer.title": "Link a sign-in method",
  "offer.provider.heading": "Link {provider}?",
  "offer.provider.text":
    "You are signed in. Link {provider} too, and next time either one will let you in.",
  "offer.email.heading": "Link your email address?",
  "offer.email.text":
    "You are signed in. Link your email address too, and next time either one will let you in.",
  "offer.decline": "Not now",
  "security.title": "Security",
  "security.about": "What else you are asked for when you sign in.",
  "password.none": "Sign in without waiting for an email.",
  "password.since": "Last changed {time}",
  "password.set": "Set a password",
  "password.setLead": "With a password, you need not wait for a code. Codes will still work.",
  "password.change": "Change password",
  "password.chooseNew": "Choose a new password",
  "password.changeLead": "Your other devices will be signed out.",
  "password.current": "Current password",
  "password.new": "New password",
  "password.rules":
    "Use at least {length, plural, one {# character} other {# characters}}. A few unrelated words work well.",
  "password.show": "Show",
  "password.hide": "Hide",
  "password.save": "Save password",
  "password.remove.label": "Remove password",
  "password.remove.question": "Remove your password?",
  "password.remove.text":
    "It will no longer sign you in, and your other devices will be signed out.",
  "authenticator.title": "Authenticator app",
  "authenticator.none": "Be asked for a code from your phone at each sign-in.",
  "authenticator.since": "Set up {time}",
  "authenticator.isOn": "On",
  "authenticator.isRequired": "Required",
  "authenticator.setUp": "Set up an authenticator app",
  "authenticator.lead":
    "Scan this with an authenticator app or a password manager. Your other devices will be signed out.",
  "authenticator.required":
    "Your account needs a second factor before you can go on. Scan this with an authenticator app or a password manager.",
  "authenticator.replace":
    "Scan this with your new app. The old one works until you have entered a code here.",
  "authenticator.qrCode": "QR code for an authenticator app",
  "authenticator.orKey": "Or type this key into the app:",
  "authenticator.openApp": "Open an app on this device",
  "authenticator.code": "Code from the app",
  "authenticator.confirm": "Confirm",
  "authenticator.change": "Change app",
  "authenticator.remove.label": "Remove authenticator app",
  "authenticator.remove.question": "Remove your authenticator app?",
  "authenticator.remove.text":
    "You will no longer be asked for its code. Your recovery codes go with it, and so does a password of under 15 characters.",
  "recovery.title": "Recovery codes",
  "recovery.left":
    "{count, plural, =0 {None is left.} one {# is left.} other {# are left.}} Each signs you in once without your app.",
  "recovery.replace.button": "Get new codes",
  "recovery.replace.heading": "Get new recovery codes?",
  "recovery.replace.lead":
    "Your authenticator app is set up. New codes replace the ones that you have now.",
  "recovery.save.heading": "Save your recovery codes",
  "recovery.save.lead":
    "If you lose your authenticator app, each of these works once in its place. They will not be shown again.",
  "recovery.save.done": "I have saved them",
  "devices.title": "Devices",
  "devices.about": "Where you are signed in.",
  "devices.name": "{browser} on {system}",
  "devices.unknown": "Unknown device",
  "devices.current": "This device",
  "devices.lastSeen": "{provider} · Last seen {time}",
  "devices.signOut.button": "Sign out",
  "devices.signOut.label": "Sign out {device}",
  "devices.signOut.question": "Sign out {device}?",
  "devices.signOut.text": "Whoever uses that device will have to sign in again.",
  "devices.signOutOthers.button": "Sign out all others",
  "devices.signOutOthers.question": "Sign out all other devices?",
  "devices.signOutOthers.text": "You will stay signed in here, and nowhere else.",
  "activity.title": "Recent activity",
  "activity.about":
    "We keep it for up to {days, plural, one {# day} other {# days}}. Your download has all of it.",
  "activity.none": "Nothing lately.",
  "activity.registered": "Created the account with {provider}",
  "activity.signed_in": "Signed in with {provider}",
  "activity.refused": "An attempt with {provider} was refused",
  "activity.linked": "Linked {provider}",
  "activity.unlinked": "Unlinked {provider}",
  "activity.signed_out": "Signed out",
  "activity.session_revoked": "Signed out other devices",
  "activity.provider_signed_out": "Signed out by {provider}",
  "activity.password_set": "Set a new password",
  "activity.password_removed": "Removed the password",
  "activity.authenticator_added": "Set up an authenticator app",
  "activity.authenticator_removed": "The authenticator app was removed",
  "activity.recovery_codes_replaced": "Got new recovery codes",
  "activity.recovery_code_used": "Used a recovery code",
  "status.title": "Service status",
  "status.about": "Whether each way to sign in is working.",
  "status.fine": "No trouble is known.",
  "status.degraded": "Signing in may fail. The trouble began {time}.",
  "status.unavailable": "Signing in does not work. The outage began {time}.",
  "status.misconfigured": "Signing in does not work until we mend its setup. We noticed {time}.",
  "status.stale": "Updates are not getting through, so this may be out of date.",
  "data.title": "Your data",
  "data.about": "Take a copy, or remove it for good.",
  "data.download.title": "Download my data",
  "data.download.text": "A copy of your account and its data, as JSON.",
  "data.download.button": "Download",
  "data.delete.title": "Delete my account",
  "data.delete.text": "Removes your account and its data.",
  "data.delete.button": "Delete account",
  "data.delete.question": "Delete your account?",
  "data.delete.consequence":
    "Your profile, sign-in methods, devices and activity will be removed. This cannot be undone.",

  // Pages that cannot be shown
  "page.backToApp": "Back to the app",
  "page.notFound.title": "There is no such page",
  "page.notFound.text": "The address may be mistyped, or the page may have moved.",
  "page.notFound.home": "Go to the start",
  "page.forbidden.title": "You do not have access",
  "page.forbidden.text":
    "This page needs a role that your account does not have. If your organization has just given you one, sign in again to pick it up.",
  "page.forbidden.signInAgain": "Sign in again",
  "page.unauthorized.title": "Please sign in to continue",
  "page.failed.title": "Something went wrong",
  "page.failed.text": "We could not show this page. You are still signed in.",
  "page.unavailable.title": "Briefly unavailable",
  "page.unavailable.heading": "We are briefly unavailable",
  "page.unavailable.text":
    "We cannot check your session right now. You have not been signed out, and nothing is lost.",

  // Emails. A code stays out of the subject, which mail servers log and locked screens show
  "mail.sign_in.subject": "Sign in to {site}",
  "mail.sign_in.intro": "Sign in to {site} with this code, in the browser where you asked for it:",
  "mail.sign_in.orLink": "Or open this link:",
  "mail.link.subject": "Link this email address to your account at {site}",
  "mail.link.intro":
    "Link this email address to your account at {site} with this code, in the browser where you asked for it:",
  "mail.link.orLink": "Or open this link in that browser:",
  "mail.confirm.subject": "Confirm that it is you at {site}",
  "mail.confirm.intro":
    "Confirm that it is you at {site} with this code, in the browser where you asked for it:",
  "mail.confirm.orLink": "Or open this link:",
  "mail.validity":
    "Either works once, for {minutes, plural, one {# minute} other {# minutes}}. Share them with nobody. If you did not ask for this email, ignore it.",
  "mail.invitation.subject": "You are invited to {site}",
  "mail.invitation.text":
    "You are invited to {site}. To accept, sign in with this email address before {until} UTC.",
  "mail.security.subject": "Security notice for your account at {site}",
  "mail.security.text":
    "This happened at {site} on {time} UTC. If you did not expect it, check your sign-in methods and devices now, and tell whoever runs the app.",
  "mail.security.linked":
    "An account at {provider} was linked to your account, and can now sign in to it.",
  "mail.security.unlinked": "An account at {provider} was unlinked from your account.",
  "mail.security.address.linked":
    "{account} ({provider}) was linked to your account, and can now sign in to it.",
  "mail.security.address.unlinked": "{account} ({provider}) was unlinked from your account.",
  "mail.security.passkey.linked": "A passkey was added to your account.",
  "mail.security.passkey.unlinked": "A passkey was removed from your account.",
  "mail.security.password_set": "A new password was set for your account.",
  "mail.security.password_removed": "The password of your account was removed.",
  "mail.security.authenticator_added": "A new authenticator app was set up for your account.",
  "mail.security.authenticator_removed": "The authenticator app was removed from your account.",
  "mail.security.recovery_codes_replaced": "The recovery codes of your account were replaced.",
  "mail.security.recovery_code_used": "A recovery code was used to sign in to your account.",
  "mail.security.second_factor_reset":
    "An admin has reset the second factor of your account. Please set it up again.",

  // Errors: the provider
  "error.provider_unknown": "There is no such sign-in provider.",
  "error.provider_misconfigured": "Sign-in with {provider} is not set up correctly.",
  "error.provider_unavailable":
    "We cannot reach {provider} right now. Try again, or choose another way.",
  "error.provider_response_invalid":
    "We could not read the answer from {provider}. Try again shortly.",
  "error.provider_error": "Sign-in with {provider} did not go through. Please try again.",
  "error.discovery_issuer_mismatch": "Sign-in with {provider} is not set up correctly.",
  "error.client_rejected": "This app's credentials were not accepted by {provider}.",
  "error.sign_out_incomplete":
    "You are signed out here, but we could not sign you out at {provider}. On a shared device, sign out there too.",

  // Errors: the attempt
  "error.access_denied": "Sign-in was cancelled, or {provider} did not allow it.",
  "error.interaction_required": "You need to sign in at {provider} first.",
  "error.attempt_missing":
    "This sign-in was not started in this browser, or is over. Please start again.",
  "error.attempt_expired": "That took too long, so we stopped the sign-in. Please try again.",
  "error.attempt_used": "This sign-in was already used. Please start again.",
  "error.preview_refused": "We could not send you back to the preview where this sign-in began.",
  "error.state_mismatch": "This answer belongs to a different sign-in. Please start again.",
  "error.callback_invalid": "The answer from {provider} was incomplete. Please try again.",
  "error.callback_issuer_mismatch": UNVERIFIABLE,
  "error.callback_issuer_missing": UNVERIFIABLE,
  "error.grant_rejected": "The sign-in was turned down by {provider}. Please try again.",

  // Errors: signed tokens, which are ID tokens, logout tokens and signed profiles
  "error.id_token_missing": UNVERIFIABLE,
  "error.token_malformed": UNVERIFIABLE,
  "error.token_algorithm_refused": UNVERIFIABLE,
  "error.token_key_unknown": UNVERIFIABLE,
  "error.token_signature_invalid": UNVERIFIABLE,
  "error.token_type_invalid": UNVERIFIABLE,
  "error.token_issuer_mismatch": UNVERIFIABLE,
  "error.token_audience_mismatch": UNVERIFIABLE,
  "error.token_audience_untrusted": UNVERIFIABLE,
  "error.token_azp_mismatch": UNVERIFIABLE,
  "error.token_subject_missing": UNVERIFIABLE,
  "error.token_expiry_missing": UNVERIFIABLE,
  "error.token_expired": UNVERIFIABLE,
  "error.token_issued_at_missing": UNVERIFIABLE,
  "error.token_not_yet_valid": UNVERIFIABLE,
  "error.token_too_old": UNVERIFIABLE,
  "error.token_replayed": "This proof of sign-in was already used. Please start again.",
  "error.nonce_mismatch": UNVERIFIABLE,
  "error.auth_time_missing": UNVERIFIABLE,
  "error.auth_time_too_old": "Your sign-in at {provider} is too old. Please sign in there again.",
  "error.acr_insufficient": "This app needs a stronger sign-in at {provider}.",
  "error.refresh_identity_changed": UNVERIFIABLE,
  "error.logout_event_missing": BAD_LOGOUT,
  "error.logout_nonce_present": BAD_LOGOUT,
  "error.logout_target_missing": BAD_LOGOUT,

  // Errors: the profile
  "error.profile_refused": "Your profile was not shared by {provider}.",
  "error.profile_invalid": UNVERIFIABLE,
  "error.userinfo_subject_mismatch": UNVERIFIABLE,

  // Errors: email and passkeys
  "error.mail_unavailable": "We cannot send email right now. Try again, or choose another way.",
  "error.mail_refused":
    "Our mail server did not accept that email address. Check it, and try again.",
  "error.too_many_emails":
    "Too many emails have been asked for. Use the last one, or try again in an hour.",
  "error.code_wrong": "That is not the code. Check the email, and try again.",
  "error.too_many_codes":
    "Too many wrong codes were tried. Ask for a new email, and open the link in it.",
  "error.link_invalid":
    "That link is incomplete or too old. Use the code in the email, or ask for a new one.",
  "error.email_has_provider":
    "That email address signs in through its organization, and not with a code.",
  "error.way_not_allowed":
    "Your organization does not allow this way to sign in. Use its own sign-in.",
  "error.passkey_unknown":
    "That passkey belongs to no account here. Sign in another way, then add it in settings.",
  "error.passkey_invalid": "We could not verify that passkey. Please try again.",
  "error.password_wrong":
    "That email address and password do not match. If you are new here or have no password, ask for a code.",
  "error.password_locked":
    "Too many wrong passwords were tried. Ask for a code, or try again later.",
  "error.current_password_wrong": "That is not your current password, or too many were tried.",
  "error.password_too_short": "That password is too short.",
  "error.password_too_long": "A password can have at most 1,024 characters.",
  "error.password_common": "That password is too common, or too easy to guess. Choose another.",
  "error.password_needs_email":
    "To set a password, first add your email address as a sign-in method.",
  "error.server_busy":
    "We are too busy to check passwords right now. Try again, or ask for a code.",
  "error.second_factor_wrong": "That code is wrong, or has been used. Try the next one.",
  "error.second_factor_locked":
    "Too many wrong codes were tried for this account. Try again later.",
  "error.second_factor_required": "Your account has to have a second factor.",
  "error.authenticator_unreadable":
    "We cannot check the codes from your app. Use a recovery code, or ask whoever runs this app to reset your second factor.",
  "error.enrolment_expired":
    "That took too long, so the key has changed. Delete the old entry in your app, and scan this one.",
  "error.already_shown": "That form was sent before, and its result is shown only once.",

  // Errors: the account
  "error.account_not_allowed": "This account is not allowed to sign in here.",
  "error.account_disabled":
    "This account has been disabled. If you think that is a mistake, ask whoever runs this app.",
  "error.email_domain_not_allowed":
    "Signing in here takes a verified email address at an approved domain.",
  "error.email_domain_unknown":
    "That email address has no company sign-in here. Choose another way.",
  "error.email_in_use":
    "You already have an account with this email address. Sign in as you did before, and then you can link {provider} to it.",
  "error.subject_changed":
    "This email address belongs to a user whom we know by a different account at {provider}. If that is you, sign in another way and link this account in settings, or ask whoever runs this app.",
  "error.registration_closed": "New accounts cannot be created with {provider}.",
  "error.identity_in_use": "That account at {provider} is linked to another user.",
  "error.too_many_identities":
    "No more sign-in methods can be linked. Unlink one in settings first.",
  "error.too_many_unlinked":
    "So many sign-in methods have been unlinked that no new one can be linked.",
  "error.identity_unknown": "That sign-in method is no longer linked.",
  "error.last_identity":
    "You could not sign in without this sign-in method, so it cannot be unlinked.",
  "error.link_session_changed": "You signed out or switched user while linking. Please try again.",
  "error.reauthentication_required": "For your security, sign in again to continue.",
  "error.different_user": "That is not the account that you are signed in with. Choose your own.",
  "error.user_switched":
    "That page was opened as another user than the one who is signed in now, so nothing was changed.",
  "error.hook_failed": "Something went wrong while signing you in. Please try again.",
  "error.name_invalid": "A name can have at most 100 characters.",
  "error.deletion_refused": "This account cannot be deleted right now. Ask whoever runs this app.",

  // Errors: administration
  "error.user_unknown": "There is no such user.",
  "error.own_account": "You cannot do that to your own account. Ask another admin.",
  "error.role_lost": "You no longer have the role that this change needs, so nothing was changed.",
  "error.role_invalid": "That role cannot be granted. Check its name.",
  "error.role_not_granted": "That role was not granted here, so it cannot be revoked here.",
  "error.email_invalid": "That is not a valid email address.",
  "error.already_registered": "A user has that email address already. Grant the roles to them.",
  "error.invitation_not_mailed":
    "The invitation is ready, but we could not send its email. Tell them yourself, or invite them again.",
  "error.nothing_pending": "That has been settled or replaced meanwhile. Please look again.",

  // Errors: the request and the app
  "error.unauthenticated": "Please sign in to continue.",
  "error.cross_site_request": "This request came from another site, so it was refused.",
  "error.request_too_large": "The request was too large.",
  "error.feature_off": "This app does not offer that.",
  "error.rate_limited": "Too many sign-in attempts. Wait a minute, then try again.",
  "error.store_unavailable": "The service is briefly unavailable. Please try again.",
  "error.internal_error": "Something went wrong on our side. Please try again.",
} as const;
