// Every sentence that a visitor or user sees, in ICU message format. docs/languages.md shows how
// to reword one from a file of your own. Apps rely on the keys, so never rename one.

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
  "state.not_contacted": "Not known",

  // The landing page and the dashboard
  "home.lead":
    "Accounts, settings and an admin console are in place, and every line is yours. Come in, look around, then add your own pages.",
  "home.signIn": "Sign in",
  "home.methods.title": "Any sign-in method",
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
  "dashboard.methods.text": "Keep a second sign-in method, in case one provider is down.",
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
  "form.resumed":
    "Nothing has been changed yet. What you entered is still there, so send the form again to finish.",
  "form.resumedDialog": "This has not been done yet: {question}",
  "form.offline":
    "We could not reach the server, so this may not have been done. Check your connection, and try again.",
  "form.outdated": "The app has been updated since you opened this page. Reload it, and try again.",
  "impersonation.banner":
    "You are viewing the app as {user}. What you do is logged under both names.",
  "impersonation.ended": "You are no longer viewing the app as another user.",
  "impersonation.return": "Back to your own session",
  "impersonation.settings":
    "While you view the app as this user, you can change their name here and nothing else.",
  "impersonation.closed": "This page is closed while you view the app as another user.",
  "impersonation.organization.provider":
    "This organization admits only people who have signed in with its own provider. So it stays closed while you view the app as one of its members.",
  "impersonation.organization.secondFactor":
    "This organization requires a second factor, and your own sign-in had none. Go back to your own session, set one up, and view this user again.",
  "common.continue": "Continue",
  "common.cancel": "Cancel",
  "common.save": "Save",
  "common.dismiss": "Dismiss",
  "common.search": "Search",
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
  "login.signedOut": "You are signed out.",
  "login.everyoneSignedOut": "Everyone has been signed out, and so have you.",
  "botCheck.label": "A check that you are a person",
  "botCheck.needsScripts":
    "This form checks that you are a person, which takes JavaScript. Turn that on, or choose another way.",
  "botCheck.notLoaded":
    "The check that you are a person could not be loaded. Reload the page, or choose another way.",
  "login.invitationLead":
    "To open your invitation, sign in with the email address that it was sent to.",
  "code.heading": "Check your email",
  "code.lead": "We sent a code and a link to {email}.",
  "code.label": "Code",
  "code.placeholder": "Enter the code",
  "code.resend": "Send a new email",
  "code.goBack": "Go back",
  "code.resent": "We sent a new email.",
  "code.rationedLead":
    "So many emails have been asked for that we now send them only to people who have an account. If {email} has one, we sent it a code and a link. If the code is refused, open the link in the newest email. With no account, try again in an hour, or choose another way.",
  "code.unsentHeading": "Enter your code",
  "code.unsentLead": "If an earlier email has reached {email}, its code and link still work.",
  "code.linkOnlyLead":
    "Open the link that we sent to {email}. After too many wrong tries, codes for this address do not work for up to an hour.",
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
    "If you are locked out, ask whoever runs this app to reset your second factor.",

  // The steps of an emailed link, and of a provider that answers in the URL's fragment
  "link.open.title": "Open your link",
  "link.open.text":
    "Copy the whole link from the email or the address bar, and paste it here. In the browser where you asked for it, the code works too.",
  "link.signIn.title": "Sign in with this email address?",
  "link.signIn.button": "Sign in",
  "link.link.title": "Link this email address?",
  "link.link.button": "Link",
  "link.warning": "Go on only if it is yours, and you asked for this.",
  "link.change.title": "Make this your account's email address?",
  "link.change.button": "Change email",
  "link.elsewhere.title": "Finish in the other browser",
  "link.elsewhere.text":
    "This link works only in the browser where you asked for it. Open it there, or enter the code from the email there. Nothing has changed yet.",
  "claim.title": "You may already have an account",
  "claim.text":
    "An account here has the address {email}, but has never confirmed it. If it is yours, enter its password once. From then on, codes sign you in to it too.",
  "claim.wrong": "That is not the password of that account.",
  "claim.otherwise":
    "If you have forgotten the password, ask whoever runs this app. A new account starts empty.",
  "claim.anew": "Create a new account instead",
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
  "settings.done.app_disconnected": "The app is disconnected.",
  "settings.done.api_token_revoked": "The token is revoked.",
  "settings.done.email_changed": "Your email address has been changed.",
  "settings.unknownProvider": "That account",
  "profile.title": "Profile",
  "profile.about": "How you appear in this app.",
  "profile.noEmail": "No email address",
  "profile.name": "Name",
  "profile.source": "Picture and email from",
  "profile.hint": "Clear the name to use the one from your sign-in.",
  "profile.save": "Save profile",
  "changeEmail.title": "Change email",
  "changeEmail.replaceLead":
    "We will send a code to the new address. Once you enter it, the new address signs you in instead of {email}. Your password, tokens and memberships stay.",
  "changeEmail.addLead":
    "We will send a code to the new address. Once you enter it, that is your account's address. You can still sign in as you do now.",
  "changeEmail.field": "New email address",
  "changeEmail.same": "That is your email address already.",
  "changeEmail.taken": "Another account has that email address, so yours was not changed.",
  "methods.title": "Sign-in methods",
  "methods.about": "The ways to sign in to this account.",
  "methods.unverified": "Email not verified",
  "methods.unusable": "Cannot sign in",
  "methods.dates": "Added {added} · Used {used}",
  "methods.needed": "You need this one to sign in. Add another as a spare.",
  "methods.unlink.button": "Unlink",
  "methods.unlink.label": "Unlink {provider}, {account}",
  "methods.unlink.question": "Unlink {provider}?",
  "methods.remove.button": "Remove",
  "methods.remove.label": "Remove {provider}, {account}",
  "methods.remove.question": "Remove {provider}?",
  "methods.consequence": "{account} will no longer sign you in.",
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
  "password.setLead":
    "With a password, you need not wait for a code. Codes will still work. Your other devices will be signed out.",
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
  "password.remove.text": "It will no longer sign you in.",
  "authenticator.title": "Authenticator app",
  "authenticator.none": "Be asked for a code from your phone at each sign-in.",
  "authenticator.since": "Set up {time}",
  "authenticator.isOn": "On",
  "authenticator.isRequired": "Required",
  "authenticator.setUp": "Set up an authenticator app",
  "authenticator.lead":
    "Scan this with an authenticator app or a password manager. Your other devices will be signed out.",
  "authenticator.required":
    "Your account needs a second factor before you can go on. Scan this with an authenticator app or a password manager. Your other devices will be signed out.",
  "authenticator.replace":
    "Scan this with your new app. The old one works until you have entered a code here. Your other devices will be signed out.",
  "authenticator.qrCode": "QR code for an authenticator app",
  "authenticator.orKey": "Or type this key into the app:",
  "authenticator.openApp": "Open an app on this device",
  "authenticator.code": "Code from the app",
  "authenticator.confirm": "Confirm",
  "authenticator.change": "Change app",
  "authenticator.remove.label": "Remove authenticator app",
  "authenticator.remove.question": "Remove your authenticator app?",
  "authenticator.remove.text":
    "You will no longer be asked for its code, and your recovery codes go with it.",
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
  "tokens.title": "API tokens",
  "tokens.about": "A token lets a script or another app call the API as you.",
  "tokens.name": "Token name",
  "tokens.expiry": "Expires",
  "tokens.expiry.days": "{days, plural, one {In # day} other {In # days}}",
  "tokens.expiry.never": "Never",
  "tokens.organization": "Organization",
  "tokens.organization.none": "None",
  "tokens.organization.hint":
    "If you choose an organization, its admins can see this token’s name and last use, and revoke it.",
  "tokens.scopes": "What it may do, besides reading your profile",
  "tokens.hint": "It ends if you unlink the sign-in method that you are using now.",
  "tokens.create": "Create token",
  "tokens.confirmFirst": "Sign in again to create a token",
  "tokens.created.heading": "Copy your new token",
  "tokens.created.text": "It will not be shown again. Keep it as secret as a password.",
  "tokens.created.done": "Done",
  "tokens.used": "Last used {time}",
  "tokens.unused": "Never used",
  "tokens.expires": "Expires {time}",
  "tokens.lasts": "Never expires",
  "tokens.expired": "Expired",
  "tokens.ended": "Ended",
  "tokens.suspended": "Suspended",
  "tokens.refusal.unbacked":
    "The sign-in method that it was made with is gone. Create a new token.",
  "tokens.refusal.second_factor_skipped":
    "This token was made without the second factor of its account, and has ended. Create a new one.",
  "tokens.refusal.account_disabled": "It will work again once the account is enabled.",
  "tokens.refusal.provider_refused":
    "It will work again after a new sign-in with the provider that it was made with.",
  "tokens.refusal.forbidden":
    "The sign-in rules for this account do not allow it. Ask whoever runs this app.",
  "tokens.refusal.feature_off":
    "This token is for an organization, and the app has turned organizations off.",
  "tokens.refusal.second_factor_required":
    "This account needs a second factor, which this token lacks. Sign in with one, and create a new token.",
  "tokens.refusal.organization_provider":
    "The organization requires a sign-in with its provider, which this token lacks. Sign in there, and create a new token.",
  "tokens.refusal.organization_second_factor":
    "The organization requires a second factor, which this token lacks. Sign in with one, and create a new token.",
  "tokens.otherResource": "This token was issued for another URL.",
  "tokens.revoke.button": "Revoke",
  "tokens.revoke.label": "Revoke {name}",
  "tokens.revoke.question": "Revoke {name}?",
  "tokens.revoke.text": "Whatever uses this token will stop working at once.",
  "apps.title": "Connected apps",
  "apps.about": "Apps that you have allowed to use your account.",
  "apps.none": "You have not connected any app.",
  "apps.from.declared": "One of this site’s own apps",
  "apps.from.document": "Published by {host}, and has chosen its own name",
  "apps.from.registered": "Has chosen its own name, which nobody has checked",
  "apps.from.registeredAt": "Has chosen its own name, and got its access at {host}",
  "apps.scopes": "What it may do",
  "apps.profile": "See the account’s name, email address, picture and roles",
  "apps.connected": "Connected {time}",
  "apps.refusal.ended": "Its access has ended. Connect it again, starting in the app.",
  "apps.refusal.account_disabled": "It will work again once the account is enabled.",
  "apps.refusal.provider_refused":
    "It will work again after a new sign-in with the provider that it was connected with.",
  "apps.refusal.forbidden":
    "The sign-in rules for this account do not allow it, or it is no longer offered. Ask whoever runs this site.",
  "apps.refusal.feature_off":
    "This site has turned connected apps off. It would work again if they were turned on.",
  "apps.refusal.organization_off":
    "This site has turned connected apps or organizations off, and it needs both.",
  "apps.refusal.second_factor_required":
    "This account needs a second factor, and the app was connected without one. Sign in with one, and connect it again.",
  "apps.refusal.organization_provider":
    "The organization requires a sign-in with its provider, and the app was connected without one. Sign in there, and connect it again.",
  "apps.refusal.organization_second_factor":
    "The organization requires a second factor, and the app was connected without one. Sign in with one, and connect it again.",
  "apps.revoke.text":
    "This app loses its access at once. It has to be allowed again to get it back.",
  "tokens.whose": "Belongs to {user}.",
  "tokens.revoke.labelOf": "Revoke {name} of {user}",
  "consent.title": "Connect an app",
  "consent.heading": "{name} wants to use your account",
  "consent.from.declared": "This app belongs to {site}.",
  "consent.from.document": "It is published by {host}, and has chosen its own name.",
  "consent.from.registered": "It has chosen its own name, which nobody has checked.",
  "consent.scopes": "It will be able to:",
  "consent.profile": "See your name, email address, picture and roles",
  "consent.backend": "Use the service at {host} in your name",
  "consent.organization": "For which organization?",
  "consent.organization.hint": "Its admins can see that you use this app, and disconnect it.",
  "consent.organization.choose": "Choose one",
  "consent.organization.none": "None, only my own account",
  "consent.to.site": "If you allow it, access goes to {host}.",
  "consent.to.device":
    "Access goes to a program on this device, at {host}. Allow it only if you have just started this yourself.",
  "consent.code": "Check that your device shows this code:",
  "consent.code.warning":
    "If someone has sent you this code or link, deny it. They would get into your account.",
  "consent.allow": "Allow",
  "consent.deny": "Deny",
  "consent.account": "You are signed in as {account}.",
  "consent.switch": "Use another account",
  "consent.allowed.title": "You have allowed {name}",
  "consent.allowed.text": "You can close this page and go back to the app.",
  "consent.denied.title": "You have denied {name}",
  "consent.denied.text":
    "It has no access from this request. To connect it after all, start again in the app.",
  "consent.manage": "See your connected apps",
  "consent.refused.title": "This app cannot connect",
  "consent.refused.text":
    "Its request was refused. Remove the connection in the app, and add it again. If that does not help, tell its makers this:",
  "consent.refused.back": "Go back to {host}",
  "userCode.title": "Connect a device",
  "userCode.lead": "Enter the code that your device or your command line shows.",
  "userCode.field": "Code",
  "devices.title": "Devices",
  "devices.about": "Where you are signed in.",
  "devices.name": "{browser} on {system}",
  "devices.unknown": "Unknown device",
  "devices.current": "This device",
  "devices.lastSeen": "{provider} · Last seen {time}",
  "devices.impersonation": "An admin’s view of this account",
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
  "activity.app_connected": "Connected an app",
  "activity.app_disconnected": "An app was disconnected",
  "activity.app_disconnected_by_organization": "An organization’s admin disconnected an app",
  "activity.app_ended": "An app was disconnected with the sign-in method that it rested on",
  "activity.app_token_reused": "An app was disconnected, since its sign-in may have been copied",
  "activity.api_token_created": "Created an API token",
  "activity.api_token_revoked": "An API token was revoked",
  "activity.api_token_revoked_by_organization": "An organization’s admin revoked an API token",
  "activity.api_token_ended": "An API token ended with the sign-in method that it was made with",
  "activity.address_released": "An admin released an email address of this account",
  "activity.second_factor_refused":
    "{method, select, password {The password was right} other {The sign-in with {provider} was right}}, but the code of the second step was not accepted",
  "activity.impersonated": "An admin viewed the app as this account",
  "activity.address_changed": "Changed the email address",
  "status.title": "Service status",
  "status.about": "Whether each way to sign in is working.",
  "status.fine": "No trouble is known.",
  "status.degraded": "Signing in may fail. The trouble began {time}.",
  "status.unavailable": "Signing in does not work. The outage began {time}.",
  "status.misconfigured": "Signing in does not work until we mend its setup. We noticed {time}.",
  "status.stale": "Updates are not getting through, so this may be out of date.",
  "status.checking": "Checking",
  "status.checked": "Last checked {time}.",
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

  // Organizations
  "org.title": "Organizations",
  "org.switcher": "Switch organization",
  "org.all": "All organizations",
  "org.role": "Role",
  "org.role.owner": "Owner",
  "org.role.admin": "Admin",
  "org.role.member": "Member",
  "org.list.title": "Your organizations",
  "org.list.about": "You are a member of these.",
  "org.list.none":
    "You are in no organization yet. When someone invites you, the invitation appears here.",
  "org.received.title": "Invitations for you",
  "org.received.about": "Join only an organization whose sender you know.",
  "org.received.from": "From {sender} · Expires {time}",
  "org.create.title": "Create an organization",
  "org.create.lead": "You will be its owner, and can invite others next.",
  "org.create.button": "Create organization",
  "org.name": "Name",
  "org.slug": "Slug",
  "org.home.settings": "Members and settings",
  "org.home.placeholder": "What this organization shares goes here. Start with {file}.",
  "org.invitation.title": "Invitation",
  "org.invitation.heading": "Join {organization}?",
  "org.invitation.text":
    "{sender} has invited {email}, with the role {role}. Its members will see your name and email address.",
  "org.invitation.accept": "Accept invitation",
  "org.invitation.decline": "Decline",
  "org.invitation.view": "View invitation",
  "org.invitation.closed": "This invitation cannot be used",
  "org.invitation.link": "Link that email address",
  "org.invitation.switch": "Sign out to use another account",
  "org.forbidden":
    "Your role in this organization does not allow this page. One of its owners or admins can change your role.",
  "org.access.title": "One more step",
  "org.access.sign_in": "{organization} lets in only those who sign in with {provider}.",
  "org.access.link":
    "{organization} lets in only those who sign in with {provider}. First link your account there, and then sign in with it.",
  "org.access.enrol": "{organization} lets in only those who sign in with a second factor.",
  "org.access.stuck":
    "{organization} requires a way of signing in that this app does not offer right now. Ask whoever runs this app.",
  "org.settings.title": "Organization settings",
  "org.done.renamed": "The organization is saved.",
  "org.done.invited": "The invitation is sent.",
  "org.done.invited_by_link": "The invitation is ready. Copy its link, and send it yourself.",
  "org.done.withdrawn": "The invitation is withdrawn.",
  "org.done.declined": "You have declined the invitation.",
  "org.done.role_changed": "The role is changed.",
  "org.done.handed_over": "The organization is handed over, and you are an admin now.",
  "org.done.removed": "The member is removed.",
  "org.done.left": "You have left the organization.",
  "org.done.requirements_saved": "The requirements are saved.",
  "org.done.deleted": "The organization is deleted.",
  "org.members.title": "Members",
  "org.members.count": "{count, plural, one {# person has access.} other {# people have access.}}",
  "org.members.search": "Search members",
  "org.members.noMatch": "No member matches that.",
  "org.members.partial": "More members match than a search can list. Type more to narrow it.",
  "org.members.you": "You",
  "org.members.disabled": "Disabled",
  "org.members.unnamed": "Unnamed member",
  "org.members.joined": "Joined {time}",
  "org.members.roleOf": "Role of {name}",
  "org.members.furtherRoles": "Further roles",
  "org.members.furtherRolesOf": "Further roles of {name}",
  "org.members.saveRole": "Save the role of {name}",
  "org.members.remove.label": "Remove {name}",
  "org.members.remove.question": "Remove {name}?",
  "org.members.remove.text":
    "They lose access to {organization} at once. Only a new invitation brings them back.",
  "org.tokens.title": "API tokens",
  "org.tokens.titleWithApps": "Apps and tokens",
  "org.tokens.about":
    "Each can act in this organization as its member. Only an owner can revoke an owner’s.",
  "org.tokens.search": "Search by member",
  "org.tokens.none": "No member has any for this organization.",
  "org.tokens.noMatch": "No member who matches that has any.",
  "org.tokens.noneHere": "None on this page still works.",
  "org.pages": "Pages",
  "org.pages.first": "Back to the newest",
  "org.pages.next": "Older",
  "org.invite.title": "Invitations",
  "org.invite.aboutEmail":
    "We email a link. It works for a week, and only for whoever has that email address.",
  "org.invite.aboutLink":
    "You get a link to pass on. It works for a week, and only for whoever has that email address.",
  "org.invite.button": "Invite",
  "org.invite.placeholder": "colleague@example.com",
  "org.invite.copy": "Copy link",
  "org.invite.withdraw.button": "Withdraw",
  "org.invite.withdraw.label": "Withdraw the invitation for {email}",
  "org.invite.withdraw.question": "Withdraw this invitation?",
  "org.invite.withdraw.text": "It will no longer let {email} join.",
  "org.general.title": "General",
  "org.general.about": "If you change the slug, old links to this organization stop working.",
  "org.general.save": "Save changes",
  "org.security.title": "Security",
  "org.security.about": "A member who lacks what you require is shown how to get it.",
  "org.security.provider": "Require sign-in with {provider}",
  "org.security.providerText": "Either way, people who sign in with {provider} join as members.",
  "org.security.secondFactor": "Require a second factor",
  "org.security.secondFactorText": "An authenticator app counts, and so does a passkey.",
  "org.security.remedy.enrol": "First set up a second factor of your own",
  "org.security.remedy.sign_in": "First sign in with {provider}",
  "org.security.remedy.link": "First link your {provider} account",
  "org.security.remedy.text": "You will come back here to save your choice.",
  "org.security.save": "Save requirements",
  "org.confirm.role": "Change the role of {name} to {role}?",
  "org.confirm.ownRole": "Change your own role to {role}?",
  "org.confirm.ownRoleText": "You cannot give yourself the higher role back.",
  "org.confirm.unsaved": "Nothing has been changed yet.",
  "org.confirm.changeRole": "Change role",
  "org.confirm.requirements": "Save these requirements?",
  "org.danger.title": "Leave or delete",
  "org.danger.leaveTitle": "Membership",
  "org.danger.about": "You cannot undo these by yourself.",
  "org.leave.title": "Leave this organization",
  "org.leave.text": "You will need a new invitation to come back.",
  "org.leave.lastOwner": "You are its only owner. Hand it over first, or delete it.",
  "org.leave.button": "Leave",
  "org.leave.question": "Leave {organization}?",
  "org.handOver.title": "Hand this organization over",
  "org.handOver.text": "Another member becomes an owner, and you become an admin.",
  "org.handOver.button": "Hand over",
  "org.handOver.question": "Hand {organization} over?",
  "org.handOver.to": "New owner",
  "org.handOver.choose": "Choose a member",
  "org.handOver.more": "For someone who is not listed here, search the members first.",
  "org.delete.title": "Delete this organization",
  "org.delete.text": "Removes it and its data, for every member.",
  "org.delete.button": "Delete organization",
  "org.delete.question": "Delete {organization}?",
  "org.delete.type": "Type {slug} to confirm",
  "sso.title": "Single sign-on",
  "sso.about": "Your people sign in with their work account.",
  "sso.back": "All settings",
  "sso.on": "On",
  "sso.off": "Off",
  "sso.remove": "Remove",
  "sso.onward": "On to your organization’s provider",
  "sso.mend": "Open the settings for single sign-on",
  "sso.misconfigured": "Signing in does not work until its settings are corrected.",
  "sso.passwordPlaceholder": "Leave empty for SSO or a code",
  "sso.summary.none": "No provider is connected",
  "sso.summary.text":
    "It works with Microsoft Entra, Okta and others. Your IT admin can set it up as an owner.",
  "sso.summary.setUp": "Set up",
  "sso.summary.manage": "Manage",
  "sso.done.domain_claimed": "Now add the domain’s TXT record.",
  "sso.done.domain_proven": "The domain is proven.",
  "sso.done.domain_removed": "The domain is removed.",
  "sso.done.connection_saved": "The provider is saved. Now test it.",
  "sso.done.turned_on": "Single sign-on is on.",
  "sso.done.turned_off": "Single sign-on is off.",
  "sso.done.required": "Single sign-on is required.",
  "sso.done.optional": "Single sign-on is no longer required.",
  "sso.done.connection_removed": "The provider is removed.",
  "sso.done.groups_saved": "The rules for groups are saved.",
  "sso.done.token_revoked": "The token is revoked.",
  "sso.domains.title": "Prove a domain",
  "sso.domains.about":
    "Your provider and your directory speak only for email addresses at these domains.",
  "sso.domains.label": "Domain",
  "sso.domains.add": "Add domain",
  "sso.domains.proven": "Proven",
  "sso.domains.waiting": "Not proven yet",
  "sso.domains.instruction":
    "Add this TXT record where the domain’s DNS is managed. Some hosts want only the part of the name before the domain.",
  "sso.domains.name": "Record name",
  "sso.domains.value": "Record value",
  "sso.domains.check": "Check the record",
  "sso.domains.removeLabel": "Remove {domain}",
  "sso.domains.removeQuestion": "Remove the domain {domain}?",
  "sso.domains.removeText":
    "Its people stay members and keep their accounts. To have it back, you would prove it again.",
  "sso.provider.title": "Connect",
  "sso.provider.about":
    "Create an app at your identity provider, and tell each side about the other.",
  "sso.provider.protocol": "Protocol",
  "sso.provider.there": "Enter at your provider",
  "sso.provider.here": "Enter here",
  "sso.provider.more": "More options",
  "sso.provider.ourMetadata": "Download our metadata",
  "sso.provider.save": "Save provider",
  "sso.provider.unsigned":
    "This provider asks for signed requests, and ours are not signed. If the test stops there, turn that off for this app. Keycloak calls it “Client signature required”.",
  "sso.provider.removeLabel": "Remove the provider",
  "sso.provider.removeQuestion": "Remove this provider?",
  "sso.provider.removeText":
    "Everyone stays a member. Someone who has no other way to sign in gets back into their account by proving its email address, as with your next provider. That one will have new URLs.",
  "sso.url.redirect": "Redirect URI",
  "sso.url.afterSignOut": "Redirect URI after signing out",
  "sso.url.acs": "Reply URL (ACS URL)",
  "sso.url.entityId": "Entity ID, which is also our metadata’s URL",
  "sso.url.more": "Optional URLs",
  "sso.url.signIn": "Sign-on URL, for a tile at your provider",
  "sso.url.signOut": "Logout URL",
  "sso.url.backChannel": "Back-channel logout URL",
  "sso.field.issuer": "Issuer URL",
  "sso.field.clientId": "Client ID",
  "sso.field.clientSecret": "Client secret",
  "sso.field.clientSecretKept": "Leave empty to keep it",
  "sso.field.metadataUrl": "Metadata URL",
  "sso.field.metadata": "Or a metadata file",
  "sso.field.metadataText":
    "With a URL, a new certificate is picked up by itself. With a file, you upload it again.",
  "sso.field.subjectName": "Attribute with a lasting user ID, if it has an unusual name",
  "sso.field.emailName": "Claim or attribute with the email address, if it has an unusual name",
  "sso.field.groupsName": "Claim or attribute with the groups, if it has an unusual name",
  "sso.field.scope": "Further scopes, such as groups",
  "sso.field.recheck": "Ask the provider whether someone may stay signed in",
  "sso.field.recheckNever": "Never",
  "sso.field.recheckEvery": "{minutes, plural, one {Every minute} other {Every # minutes}}",
  "sso.field.asksConsent": "Ask for consent at each sign-in",
  "sso.field.asksConsentText": "Only if the test says that no refresh token has arrived.",
  "sso.field.signsOut": "Sign out at the provider too",
  "sso.field.signsOutText":
    "Whoever signs out here is then sent to its logout page, if it has one.",
  "sso.certificate.until": "Certificate, valid until {date}",
  "sso.certificate.expiring":
    "Its certificate expires on {date}. Make a new one at the provider before then.",
  "sso.certificate.expired":
    "Its certificate expired on {date}. It is still trusted here, but make a new one at the provider.",
  "sso.guide.title": "Steps for {vendor}",
  "sso.guide.oidc.entra":
    "Under App registrations, choose New registration, for this directory only. Add both redirect URIs for the platform Web.\nUnder Certificates & secrets, create a client secret, and copy its value, not its ID.\nUnder Token configuration, add the optional claim email. For roles, add a groups claim, which gives the groups’ object IDs.\nThe issuer is https://login.microsoftonline.com/TENANT/v2.0, with your directory’s ID for TENANT. The client ID is the application’s ID.\nUnder Enterprise applications, require assignment, and assign your people.",
  "sso.guide.oidc.okta":
    "Under Applications, choose Create App Integration, then OIDC and Web Application.\nEnter the sign-in and the sign-out redirect URI, and assign your people.\nCopy the client ID and the secret. The issuer is your Okta address, such as https://example.okta.com.\nFor roles, set a filter for the groups claim under Sign On, and enter the scope groups under More options here.",
  "sso.guide.oidc.google":
    "In the Google Cloud console, open Google Auth Platform, and set the audience to Internal.\nCreate a client of the type Web application, with the redirect URI.\nCopy the client ID and the secret. The issuer is https://accounts.google.com.\nGoogle sends no groups this way. For roles, choose SAML.",
  "sso.guide.saml.entra":
    "Under Enterprise applications, choose New application and create your own, outside the gallery.\nUnder Single sign-on, choose SAML. Enter the entity ID as the identifier, and the reply URL.\nFor roles, add a group claim under Attributes & Claims, for the groups that are assigned to the application.\nCopy the App Federation Metadata URL to here, and assign your people under Users and groups.",
  "sso.guide.saml.okta":
    "Under Applications, choose Create App Integration, then SAML 2.0.\nEnter the reply URL as the single sign-on URL, and the entity ID as the audience URI. Choose Email as the application username.\nAdd the attributes firstName and lastName. For roles, add a group attribute named groups.\nCopy the metadata URL from Sign On to here, and assign your people.",
  "sso.guide.saml.google":
    "In the Admin console, open Apps and Web and mobile apps, and add a custom SAML app.\nDownload its metadata, and choose that file here.\nEnter the ACS URL and the entity ID. Keep the primary email as the Name ID.\nMap the first and the last name to firstName and lastName. For roles, map group membership to groups.\nTurn the app on for your people under User access.",
  "sso.test.title": "Test it",
  "sso.test.about": "You sign in at your provider and come back here. Nobody is signed in by that.",
  "sso.test.notYet": "First prove a domain and connect a provider.",
  "sso.test.none": "These settings have not been tested yet.",
  "sso.test.run": "Run the test",
  "sso.test.passed": "The test passed {time}.",
  "sso.test.failed": "The test failed {time}.",
  "sso.test.noRefreshToken":
    "No refresh token has arrived, so the provider cannot be asked again, and sessions may end at their first check. Allow refresh tokens there, or ask for consent under More options.",
  "sso.test.advice.client_rejected":
    "Your provider did not accept the client ID and secret. Enter both again, and take care to copy the secret’s value, not its ID.",
  "sso.test.advice.sso_address_missing":
    "No email address arrived. Have your provider send one, or enter the name that it has there under More options.",
  "sso.test.advice.sso_address_outside":
    "That account’s email address is not at one of your proven domains. Prove its domain too, or test with another account.",
  "sso.test.advice.sso_address_unverified":
    "Your provider says that this account’s email address is not verified. Verify it there.",
  "sso.test.name": "Name",
  "sso.test.subject": "User ID",
  "sso.test.groups": "Groups",
  "sso.test.nothing": "None arrived",
  "sso.test.groupsWithheld":
    "The provider left them out for being too many. Have it send only those that are assigned to this app.",
  "sso.test.received": "Everything that arrived",
  "sso.turnOn.title": "Turn it on",
  "sso.turnOn.about": "People type their work address on the login page, and go to your provider.",
  "sso.turnOn.notYet": "First pass the test.",
  "sso.turnOn.ready": "It is ready",
  "sso.turnOn.readyText": "Whoever your provider lets through will join as a member.",
  "sso.turnOn.replaces": "It takes the place of {provider} as this organization’s provider.",
  "sso.turnOn.closed":
    "Registration is closed in this app, so someone who has no account may be refused. Whoever runs the app can open it to your provider once that is on.",
  "sso.turnOn.button": "Turn on",
  "sso.turnOn.isOn": "Single sign-on is on",
  "sso.turnOn.isOnText": "Whoever your provider lets through joins as a member.",
  "sso.turnOff.button": "Turn off",
  "sso.turnOff.question": "Turn single sign-on off?",
  "sso.turnOff.text": "Its settings stay, and everyone stays a member.",
  "sso.require.isOptional": "It is optional",
  "sso.require.optionalText": "Members can also get in with their other sign-in methods.",
  "sso.require.first.link": "To require it, first link it to your own account.",
  "sso.require.first.sign_in": "To require it, first sign in with it yourself.",
  "sso.require.button": "Require it",
  "sso.require.question": "Require single sign-on?",
  "sso.require.text":
    "Members get into the organization only by your provider. Owners can still open this page with any sign-in, in case the provider fails.",
  "sso.require.isRequired": "It is required",
  "sso.require.stop": "Stop requiring it",
  "sso.groups.title": "Groups",
  "sso.groups.about": "If you wish, your groups decide who has a role here.",
  "sso.groups.none": "No group brings a role, so everyone joins as a member.",
  "sso.groups.brings": "Brings the role {role}",
  "sso.groups.group": "Group’s name or ID",
  "sso.groups.role": "Role",
  "sso.groups.add": "Add rule",
  "sso.groups.removeLabel": "Remove the rule for {group} and {role}",
  "sso.groups.hint":
    "Spell it exactly as your provider does. Whoever is in none of a role’s groups loses that role at their next sign-in or sync. Owners stay owners.",
  "scim.title": "Directory",
  "scim.about": "Your directory adds and removes members by SCIM.",
  "scim.summary": "Domains, groups and the token",
  "scim.lastSync": "Last sync {time}",
  "scim.neverSynced": "It has not synced yet",
  "scim.counts":
    "{active, plural, one {# active person} other {# active people}}, {inactive, plural, other {# inactive}}, {groups, plural, one {# group} other {# groups}}",
  "scim.errors": "Recent errors",
  "scim.url": "SCIM URL",
  "scim.guide.entra":
    "In your enterprise application, open Provisioning, and choose the automatic mode.\nEnter the SCIM URL as the tenant URL, and a token from below as the secret token.\nTest the connection, assign your people and groups, and start provisioning. Entra then syncs about every 40 minutes.",
  "scim.guide.okta":
    "In your SAML app’s general settings, turn SCIM provisioning on. For OpenID Connect, add a second app for it.\nUnder Provisioning, enter the SCIM URL, userName as the unique identifier, and a token from below as the HTTP header.\nAllow it to create, update and deactivate users, and choose groups under Push Groups.\nOkta tells us nothing when you only suspend someone. Deactivate or unassign them.",
  "scim.token.title": "Token of {date}",
  "scim.token.until": "Works until {date}",
  "scim.token.used": "Last used {time}",
  "scim.token.unused": "Never used",
  "scim.token.create": "Create a token",
  "scim.token.createText":
    "The token belongs to the organization, and goes on working if you leave. Revoke it when someone who has seen it leaves.",
  "scim.token.rotate": "Replace the token",
  "scim.token.rotateText":
    "The one that is in use goes on working for 7 days, unless you revoke it.",
  "scim.token.created": "Your directory’s token",
  "scim.token.createdText": "Copy it to your provider now. It is not shown again.",
  "scim.token.revoke": "Revoke",
  "scim.token.revokeQuestion": "Revoke this token?",
  "scim.token.revokeText":
    "A directory that uses it can no longer add or remove anyone. Everyone stays a member.",
  "org.log.title": "Log",
  "org.log.about": "The changes of the last year. Only owners and admins can read this.",
  "org.log.appAdmin": "An admin of the app",
  "org.log.impersonated": "Done by {admin}, an admin of the app, while viewing it as this user.",
  "org.log.filter.title": "Filter the log",
  "org.log.filter.kind": "Event",
  "org.log.filter.all": "All events",
  "org.log.filter.members": "Members",
  "org.log.filter.invitations": "Invitations",
  "org.log.filter.settings": "Settings",
  "org.log.filter.search": "Person or text",
  "org.log.filter.from": "From (UTC)",
  "org.log.filter.to": "To (UTC)",
  "org.log.filter.apply": "Filter",
  "org.log.filter.clear": "Show all",
  "org.log.filter.noMatch": "No entry matches that.",
  "org.log.filter.invalid": "This filter is not valid. Check the event, the text and the dates.",
  "org.log.csv.download": "Download as CSV",
  "org.log.csv.time": "Time (UTC)",
  "org.log.csv.event": "Event",
  "org.log.csv.text": "Description",
  "org.log.csv.actor": "Actor",
  "org.log.csv.impersonator": "Admin acting as them",
  "org.log.csv.subject": "Subject",
  "org.log.csv.detail": "Detail",
  "org.log.created": "{actor} created it, with {subject} as its owner",
  "org.log.renamed": "{actor} renamed it {subject}, with the slug {detail}",
  "org.log.deleted": "{actor} deleted it",
  "org.log.invited": "{actor} invited {subject} as {detail}",
  "org.log.withdrawn": "{actor} withdrew the invitation for {subject}",
  "org.log.invitation_ended": "The invitation for {subject} ended with a change by {actor}",
  "org.log.unknown": "{actor}: {detail} {subject}",
  "org.log.declined": "{actor} declined an invitation",
  "org.log.joined": "{subject} joined as {detail}",
  "org.log.joined_by_provider":
    "{subject} joined as {detail}, by signing in with the organization’s provider",
  "org.log.added": "{actor} added {subject} as {detail}",
  "org.log.role_changed": "{actor} changed the role of {subject} to {detail}",
  "org.log.handed_over": "{actor} handed it over to {subject}",
  "org.log.removed": "{actor} removed {subject}",
  "org.log.left": "{subject} left",
  "org.log.provider_tied": "{actor} made {subject} its provider",
  "org.log.provider_untied": "{actor} removed {subject} as its provider",
  "org.log.provider_required": "{actor} required sign-in with {subject}",
  "org.log.provider_optional": "{actor} stopped requiring sign-in with {subject}",
  "org.log.provisioned": "The directory added {subject} as {detail}",
  "org.log.group_mapped": "{actor} gave the group {subject} the role {detail}",
  "org.log.group_unmapped": "{actor} stopped giving the group {subject} the role {detail}",
  "org.log.domain_proven": "{actor} confirmed the domain {subject}",
  "org.log.domain_removed": "{actor} removed the domain {subject}",
  "org.log.connection_saved": "{actor} saved the connection to {subject}",
  "org.log.connection_removed": "{actor} removed the connection to {subject}",
  "org.log.directory_token_created": "{actor} created a token for the directory",
  "org.log.directory_token_revoked": "{actor} revoked a token of the directory",
  "org.log.api_token_revoked": "{actor} revoked an API token of {subject}",
  "org.log.app_revoked": "{actor} disconnected an app of {subject}",
  "org.log.second_factor_required": "{actor} required a second factor",
  "org.log.second_factor_optional": "{actor} stopped requiring a second factor",

  // What follows from a change. Each "effect." is one part of the sentence, and a "remark." comes after it
  "effects.sentence": "This {list}.",
  "effect.signOut":
    "{when, select, past {signed} other {signs}} out {count, plural, one {# device} other {# devices}}",
  "effect.removeAuthenticator":
    "{when, select, past {removed} other {removes}} {whose, select, own {your} other {their}} authenticator app with its recovery codes",
  "effect.removePasskeys":
    "{when, select, past {removed} other {removes}} {count, plural, one {# passkey} other {# passkeys}}",
  "effect.removePassword":
    "{when, select, past {removed} other {removes}} {whose, select, own {your} other {their}} password",
  "effect.unlink":
    "{when, select, past {unlinked} other {unlinks}} {count, plural, one {# unverified email address} other {# unverified email addresses}}",
  "effect.removeMembers":
    "{when, select, past {removed} other {removes}} {count, plural, one {# member} other {# members}}",
  "effect.endTokens":
    "{when, select, past {ended} other {ends}} {named, select, yes {{count, plural, one {the token} other {the tokens}} {names}} other {{count, plural, one {# API token} other {# API tokens}}}}",
  "effect.stopTokens":
    "{when, select, past {suspended} other {suspends}} {named, select, yes {{count, plural, one {the token} other {the tokens}} {names}} other {{count, plural, one {# API token} other {# API tokens}}}}",
  "effect.endApps":
    "{when, select, past {disconnected} other {disconnects}} {named, select, yes {{count, plural, one {the app} other {the apps}} {names}} other {{count, plural, one {# app} other {# apps}}}}",
  "effect.stopApps":
    "{when, select, past {suspended} other {suspends}} {named, select, yes {{count, plural, one {the app} other {the apps}} {names}} other {{count, plural, one {# app} other {# apps}}}}",
  "effect.endOrganizationTokens":
    "{when, select, past {ended} other {ends}} {count, plural, one {# API token} other {# API tokens}} for the organization",
  "effect.stopOrganizationTokens":
    "{when, select, past {suspended} other {suspends}} {count, plural, one {# API token} other {# API tokens}} for the organization",
  "effect.endOrganizationApps":
    "{when, select, past {disconnected} other {disconnects}} {count, plural, one {# app} other {# apps}} from the organization",
  "effect.stopOrganizationApps":
    "{when, select, past {suspended} other {suspends}} {count, plural, one {# app} other {# apps}} for the organization",
  "effect.pauseSso": "{when, select, past {signed} other {signs}} out everyone who came by SSO",
  "effect.turnSsoOff": "{when, select, past {turned} other {turns}} SSO off",
  "effect.endSsoSignIns":
    "{when, select, past {ended} other {ends}} the sessions, apps and API tokens that came by SSO for {names}",
  "effect.endInvitations":
    "{when, select, past {withdrew} other {withdraws}} {count, plural, one {# open invitation} other {# open invitations}}",
  "effect.leaveOrganizations":
    "{when, select, past {ended} other {ends}} {whose, select, own {your} other {their}} membership of {names}",
  "effect.deleteOrganizations":
    "{when, select, past {deleted} other {deletes}} {count, plural, one {the organization} other {the organizations}} {names} with all {count, plural, one {its} other {their}} data",
  "remark.leaveOrganizations":
    "{count, plural, one {The log of {names} keeps} other {The logs of {names} keep}} {whose, select, own {your} other {their}} email address or name for up to a year.",
  "remark.pauseSso":
    "{when, select, past {It was no longer required from then on, and their apps and API tokens were} other {It will no longer be required, and their apps and API tokens will be}} suspended until it is on again.",
  "remark.keepPasskeys":
    "{whose, select, own {Your} other {Their}} {count, plural, one {passkey} other {# passkeys}} {when, select, past {{count, plural, one {was} other {were}}} other {will be}} kept, since nothing else signs {whose, select, own {you} other {them}} in. A lost phone that has one can still sign in.",
  "remark.stopOrganizationTokens":
    "{count, plural, one {Its user has} other {Their users have}} to sign in as required, and create {count, plural, one {a new one} other {new ones}}.",
  "remark.stopOrganizationApps":
    "{count, plural, one {The app’s user has} other {The apps’ users have}} to sign in as required, and connect {count, plural, one {it} other {them}} again.",

  // Pages that cannot be shown
  "page.backToApp": "Back to the app",
  "page.notFound.title": "There is no such page",
  "page.notFound.text": "The address may be mistyped, or the page may have moved.",
  "page.notFound.home": "Go to the start",
  "page.forbidden.title": "You do not have access",
  "page.forbidden.text":
    "This page needs a role that your account does not have. If that role comes from your company’s sign-in and is new, sign in again to pick it up.",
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
  "mail.connection.subject": "Your organization’s single sign-on at {site} has changed",
  "mail.connection.text":
    "{actor} has turned on or changed the single sign-on of “{organization}”, which now goes to {host}. Whoever controls that provider can sign in as your people. If you did not expect this, turn it off.",
  "mail.certificate.subject": "Single sign-on at {site} needs a new certificate",
  "mail.certificate.expiring":
    "The certificate of the SAML provider of “{organization}” expires on {time} UTC.",
  "mail.certificate.expired":
    "The certificate of the SAML provider of “{organization}” expired on {time} UTC.",
  "mail.certificate.advice":
    "Make a new one at the provider. If you have connected it by its metadata URL, that is all. If it was by a file, upload the new file here before the provider starts to use the certificate.",
  "mail.organization.subject": "You are invited to an organization at {site}",
  "mail.organization.text":
    "{sender} has invited you to the organization “{organization}” at {site}.",
  "mail.organization.validity":
    "To accept, open the link and sign in with this email address before {until} UTC. If you do not know the sender, ignore this email.",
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
  "mail.security.app_connected":
    "{named, select, declared {The app “{name}”} chosen {An app that calls itself “{name}”} other {An app}}{located, select, yes {, from {host},} other {}} was given access to your account. You can revoke that under Connected apps in your settings.",
  "mail.security.app_token_reused":
    "An app was disconnected from your account, since its sign-in may have been copied. If you still need it, connect it again.",
  "mail.security.api_token_created": "An API token was created for your account.",
  "mail.security.address_released":
    "An admin has taken the email address {email} from your account, since it has passed to someone else.",
  "mail.security.second_factor_reset":
    "An admin has reset the second factor of your account. Please set it up again.",
  "mail.security.address_changed": "The email address of your account was changed to {email}.",
  "mail.security.wrong_code":
    "{method, select, password {Someone gave your password} other {Someone passed the first step of signing in to your account}}, and then a wrong code at the second step. If that was not you, {method, select, password {change your password} other {secure the sign-in method that your recent activity names}}.",
  "mail.security.authenticator_stopped":
    "After {count} wrong codes in a row, the codes from your authenticator app no longer work. Sign in with a recovery code or a passkey, and set the app up again. Whoever tried them had passed the first step of signing in.",
  "mail.security.password_stopped":
    "After {count} wrong passwords in a row, your password no longer works. Sign in with an emailed code, and set a new one.",
  "mail.change.subject": "Confirm your new email address at {site}",
  "mail.change.intro":
    "Make this the email address of your account at {site} with this code, in the browser where you asked for it:",
  "mail.change.orLink": "Or open this link in that browser:",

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
  "error.email_refused": "We cannot send a code to that email address. Use another one.",
  "error.bot_check_failed":
    "We could not confirm that you are a person. Wait for the check to finish, then try again.",
  "error.bot_check_unavailable":
    "We cannot check that you are a person right now. Try again, or choose another way.",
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
    "Too many wrong codes were tried for this account. Try again later. If that was not you, tell whoever runs this app.",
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

  // Errors: organizations
  "error.organization_unknown": "There is no such organization, or you are no longer in it.",
  "error.organization_name_invalid":
    "An organization needs a name of up to 100 characters, with no link in it.",
  "error.slug_invalid":
    "A slug has up to 48 characters: letters from a to z, digits, and single hyphens between them.",
  "error.slug_taken": "That slug is taken. Choose another.",
  "error.creation_refused": "You cannot create this organization. Ask whoever runs this app.",
  "error.too_many_organizations": "An account can be in at most 100 organizations.",
  "error.member_unknown": "That person is not an active member of this organization.",
  "error.already_member": "That person is a member already.",
  "error.role_too_high": "You cannot give or take a role above your own.",
  "error.last_owner": "An organization has to keep an owner. Make someone else an owner first.",
  "error.sole_owner":
    "This account is the only owner of an organization that has other members. First hand that organization over or delete it, in its settings.",
  "error.invitation_refused":
    "This organization cannot invite that person right now. Its members and open invitations may take up all of its seats.",
  "error.permission_missing": "Your roles in this organization do not allow that.",
  "error.join_refused":
    "This organization cannot take this member right now. It may have no seat left, so ask one of its admins.",
  "error.invitation_ended": "That invitation has been used or withdrawn, or it has expired.",
  "error.invitation_not_yours":
    "That invitation is for an email address which this account has not verified.",
  "error.too_many_invitations":
    "Too many invitations were sent today, or are still open. Withdraw some, or try again tomorrow.",
  "error.requirement_unmet":
    "That organization requires a sign-in with its provider or a second factor. Open the organization, and you will be shown how.",
  "error.would_lock_out":
    "That would shut you out. First sign in the way that you want to require.",
  "error.confirmation_wrong": "That is not this organization’s slug, so nothing was deleted.",
  "error.organization_deletion_refused":
    "The organization cannot be deleted right now. Ask whoever runs this app.",

  // Errors: API tokens
  "error.domain_invalid": "Enter a domain, such as example.com.",
  "error.domain_public":
    "Anyone can have an address at that domain, so no organization can hold it.",
  "error.domain_taken":
    "That domain is in use here already. If it is yours, ask whoever runs this app.",
  "error.domain_record_missing":
    "The TXT record is not there yet. Check its name. A new record can take an hour to show.",
  "error.domain_record_wrong":
    "There is a TXT record with that name, but it has another value. Copy the value again.",
  "error.dns_unavailable": "The domain’s name servers did not answer. Try again in a few minutes.",
  "error.too_many_domains": "An organization can have 20 domains. Remove one first.",
  "error.domain_needed": "Prove a domain first.",
  "error.group_invalid": "Enter the group’s name or ID, in up to 200 characters.",
  "error.too_many_group_roles": "An organization can have 100 rules for groups. Remove one first.",
  "error.sso_not_offered":
    "This is not part of the organization’s plan. Ask whoever runs this app.",
  "error.sso_settings_invalid": "The provider could not be connected, and nothing was saved.",
  "error.sso_provider_fixed":
    "People have signed in with this connection, so it cannot become another provider. Remove it, and connect the new one.",
  "error.sso_untested": "The connection has to pass a test first.",
  "error.sso_needs_other_method":
    "First add another way to sign in to your own account, so that you can get back here if the provider fails.",
  "error.sso_address_missing":
    "Your organization’s provider sent no email address. Ask your IT admin.",
  "error.sso_address_outside":
    "That account’s email address is not at one of the organization’s proven domains. Use your work account, or ask your IT admin.",
  "error.sso_address_unverified":
    "Your organization’s provider says that your email address is not verified. Verify it there, or ask your IT admin.",
  "error.sso_link_refused":
    "Only an account that has an address at that organization can link its provider. Add your work address in settings first, or sign out and sign in with it.",
  "error.api_token_missing":
    "Send an API token in the header Authorization, after the word Bearer.",
  "error.invalid_token": "That API token is unknown, has expired or has been revoked.",
  "error.insufficient_scope": "That API token lacks the scope which this request needs.",
  "error.api_token_name_invalid": "A token needs a name of up to 100 characters.",
  "error.api_token_expiry_invalid": "Choose when the token expires.",
  "error.scope_unknown": "This app no longer offers one of those scopes. Please choose again.",
  "error.too_many_api_tokens": "You can have at most 50 API tokens. Revoke one first.",
  "error.api_tokens_not_allowed": "The sign-in rules for this account do not allow API tokens.",
  "error.provider_sign_in_needed":
    "That API token will work again once its user has signed in at their provider.",
  "error.app_request_expired":
    "This request is no longer open. Start again in the app that sent you here.",
  "error.user_code_wrong":
    "That code is wrong or has expired. Check it, or start again on your device.",
  "error.user_code_taken":
    "That code has been opened with another account. Start again on your device.",
  "error.too_many_user_codes": "Too many wrong codes. Wait 15 minutes, then try again.",
  "error.too_many_apps":
    "You can have at most 100 connected apps. Revoke one in your settings first.",
  "error.organization_unchosen": "Choose the organization that this app may work in.",
  "error.owner_token_protected": "Only an owner can revoke an owner’s token or app.",
  "error.api_token_unknown": "That token or app has been revoked already.",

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
  "error.impersonating": "That cannot be done while you view the app as another user.",
  "error.user_is_admin": "The app cannot be viewed as another admin.",
  "error.reason_invalid": "Give a reason of up to 200 characters.",
  "error.nothing_pending": "That has been settled or replaced meanwhile. Please look again.",

  // Errors: the request and the app
  "error.unauthenticated": "Please sign in to continue.",
  "error.cross_site_request": "This request came from another site, so it was refused.",
  "error.request_too_large":
    "The request was too large. A form can hold 64 kB, and a field 4,096 characters.",
  "error.feature_off": "This app does not offer that.",
  "error.rate_limited": "Too many sign-in attempts. Wait a minute, then try again.",
  "error.store_unavailable": "The service is briefly unavailable. Please try again.",
  "error.internal_error": "Something went wrong on our side. Please try again.",
} as const;
