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
  getUser,
  type Migration as MigrationOfAuth,
  requireRole,
  requireSession,
  requireUser,
  type Session,
  type User,
  type UserSummary,
  withUser,
} from "@/lib/auth";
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
  me as meOfHandlers,
  passkeyOptions,
  providerStatus as providerStatusOfHandlers,
  sendEmailCode,
  unavailable,
  verifyPasskey,
} from "@/lib/auth/handlers";
export { renderPerRequestUnlessPublic, siteUrl } from "@/lib/auth/layout";
export {
  type AccountView as AccountViewOfPages,
  type ActivityKind as ActivityKindOfPages,
  type AdminOutcome,
  adminActions,
  adminPage,
  type Call as CallOfPages,
  type CodePage,
  codePage,
  type Device as DeviceOfPages,
  type ErrorCode as ErrorCodeOfPages,
  type FailureKind as FailureKindOfPages,
  type Identity as IdentityOfPages,
  isErrorCode as isErrorCodeOfPages,
  type LoginPage,
  linkOffer,
  loginPage,
  MAX_NAME_LENGTH as MAX_NAME_LENGTHOfPages,
  type Mark as MarkOfPages,
  messageFor as messageForOfPages,
  notFoundIfUnknown,
  type OtherWays,
  type Outcome,
  type ProviderState as ProviderStateOfPages,
  type ProviderStatus as ProviderStatusOfPages,
  returnPath,
  type StatusReport as StatusReportOfPages,
  settingsActions,
  settingsPage,
  signInAgainPath,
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
export { type ErrorCode, isErrorCode, messageFor } from "@/lib/protocol/error-codes";
export { AuthError, type FailureKind } from "@/lib/protocol/errors";
export type { Mark } from "@/lib/protocol/provider";
export type { Call, ProviderState } from "@/lib/protocol/watch/provider-watch";
export { pathWith, safeReturnTo } from "@/lib/session/return-to";
export type { AuthConfig } from "../lib/flows/auth-config";
export { start } from "../lib/flows/start";
export { at, custom, oauth1, oauth2, oidc } from "../lib/protocol";
export { github } from "../lib/providers";
export { start as startOfRuntime } from "../lib/runtime/start";
export { createGuard, isPublic } from "../lib/session/guard";
export type { Migration, Tables } from "../lib/store/schema";
