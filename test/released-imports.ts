// Every import that a released manual, app/ or root file uses. An owner's code may use any of them,
// so add to this list and never take from it. test/docs.test.ts type-checks it.
// A name that two modules export is renamed in one of them.
export type { ActivityKind } from "@/lib/accounts/activity";
export type { Identity } from "@/lib/accounts/identities";
export { MAX_NAME_LENGTH } from "@/lib/accounts/users";
export {
  type AdminAction,
  type AuthConfig as AuthConfigOfAuth,
  admin,
  type Conflict,
  getAccessToken,
  getDatabase,
  getOrganizations,
  getPool,
  getTranslator,
  getUser,
  type Migration as MigrationOfAuth,
  type Organization,
  rateLimit,
  requireMember,
  requireRole,
  requireSession,
  requireUser,
  returnPath as returnPathOfAuth,
  type Session,
  sendEmail,
  shareSqlite,
  tokenPreflight,
  type User,
  type UserSummary,
  withToken,
  withUser,
} from "@/lib/auth";
export { SignOutButton, useUser } from "@/lib/auth/client";
export {
  backChannelLogout as backChannelLogoutOfHandlers,
  callback as callbackOfHandlers,
  downloadAccount as downloadAccountOfHandlers,
  enterEmailCode,
  followEmailLink,
  frontChannelLogout as frontChannelLogoutOfHandlers,
  health as healthOfHandlers,
  initiate,
  link,
  login as loginOfHandlers,
  loginByEmail,
  logout,
  logoutFromAny,
  mangledEmailLink,
  me as meOfHandlers,
  passkeyOptions,
  passkeySignals,
  passwordSignIn,
  providerStatus as providerStatusOfHandlers,
  secondFactor,
  sendEmailCode,
  sessionState,
  unavailable,
  verifyPasskey,
} from "@/lib/auth/handlers";
export {
  getTranslator as getTranslatorOfLayout,
  RequestBoundary,
  renderPerRequestUnlessPublic,
  scriptNonce,
  siteUrl,
} from "@/lib/auth/layout";
export {
  type AccountView as AccountViewOfPages,
  type ActivityKind as ActivityKindOfPages,
  type AdminOutcome,
  type ApiToken,
  type AuthenticatorPage,
  accessPage,
  adminActions,
  adminPage,
  authenticatorPage,
  type Call as CallOfPages,
  type CodePage,
  type CredentialAdminOutcome,
  type CredentialOutcome,
  codePage,
  type Device as DeviceOfPages,
  type ErrorCode as ErrorCodeOfPages,
  type FailureKind as FailureKindOfPages,
  getSharedTranslator,
  getTranslator as getTranslatorOfPages,
  hasOrganizations,
  type Identity as IdentityOfPages,
  invitationPage,
  isErrorCode as isErrorCodeOfPages,
  issueRecoveryCodes,
  issueToken,
  type LogEntry,
  type LoginPage,
  linkOffer,
  loginPage,
  MAX_CONFLICTS_LISTED,
  MAX_NAME_LENGTH as MAX_NAME_LENGTHOfPages,
  MAX_TOKEN_NAME_LENGTH,
  type Mark as MarkOfPages,
  type Member,
  messageFor as messageForOfPages,
  newOrganizationPage,
  notFoundIfUnknown,
  type OrganizationAdminOutcome,
  type OrganizationOutcome,
  type OrganizationSettings,
  type OrganizationSummary,
  type OtherMethods,
  type OtherWays,
  type Outcome,
  organizationActions,
  organizationAdminActions,
  organizationLogPage,
  organizationSettingsPage,
  organizationsAdminPage,
  organizationsPage,
  type PasswordStatus,
  type ProviderState as ProviderStateOfPages,
  type ProviderStatus as ProviderStatusOfPages,
  passwordPage,
  returnPath,
  type SecondFactorStatus,
  type StatusReport as StatusReportOfPages,
  savePassword,
  secondFactorPage,
  settingsActions,
  settingsPage,
  signInAgainPath,
  type TokenSettings,
  type Translator,
  titled,
  type UserDetails,
} from "@/lib/auth/pages";
export { withFoyer } from "@/lib/config/next.mjs";
export { currentSettings } from "@/lib/config/settings";
export { beginByEmail, beginByIssuer, beginLink, beginSignIn } from "@/lib/flows/begin";
export { finishSignIn } from "@/lib/flows/callback";
export { currentApp } from "@/lib/flows/current-app";
export { report } from "@/lib/flows/failures";
export { type LoginChoice, loginChoices } from "@/lib/flows/login-choices";
export {
  type Actor,
  chooseProfile,
  deleteAccount,
  endOtherSessions,
  rename,
  unlink,
} from "@/lib/flows/manage-account";
export { working } from "@/lib/flows/providers";
export { userAgentOf } from "@/lib/flows/requests";
export { refusal } from "@/lib/flows/responses";
export { providerRoute, rateLimited, route, signedIn } from "@/lib/flows/route";
export { backChannelLogout, frontChannelLogout, signOut } from "@/lib/flows/sign-out";
export {
  health,
  type ProviderStatus,
  providerStatus,
  type StatusReport,
  statusReport,
} from "@/lib/flows/status";
export {
  type AccountView,
  type Device,
  downloadAccount,
  me,
  viewAccount,
} from "@/lib/flows/view-account";
export { defineMessages } from "@/lib/messages";
export { en } from "@/lib/messages/en";
export { relativeTime } from "@/lib/messages/relative-time";
export { english } from "@/lib/messages/translator";
export { MAX_ORGANIZATION_NAME_LENGTH, MAX_SLUG_LENGTH, slugFrom } from "@/lib/organizations/slug";
export { type ErrorCode, isErrorCode, messageFor } from "@/lib/protocol/error-codes";
export { AuthError, type FailureKind } from "@/lib/protocol/errors";
export type { Mark } from "@/lib/protocol/provider";
export type { Call, ProviderState } from "@/lib/protocol/watch/provider-watch";
export { pathWith, safeReturnTo } from "@/lib/session/return-to";
export { exceptFoyerTables } from "@/lib/store/table-names";
export type { AuthConfig } from "../lib/flows/auth-config";
export { start } from "../lib/flows/start";
export { at, custom, oauth1, oauth2, oidc } from "../lib/protocol";
export { github } from "../lib/providers";
export { start as startOfRuntime } from "../lib/runtime/start";
export { createGuard, isPublic } from "../lib/session/guard";
export type { Migration, Tables } from "../lib/store/schema";
