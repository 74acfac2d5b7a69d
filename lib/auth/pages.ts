export type { ActivityKind } from "../accounts/activity";
export { MAX_CONFLICTS_LISTED } from "../accounts/conflicts";
export type { Identity } from "../accounts/identities";
export { MAX_NAME_LENGTH } from "../accounts/users";
export { type AdminOutcome, adminActions, adminPage, notFoundIfUnknown } from "../admin/pages";
export { type CodePage, codePage } from "../email/code-page";
export { getSharedTranslator, getTranslator, titled } from "../http/page-language";
export { returnPath } from "../http/return-path";
export type { ProviderStatus, StatusReport } from "../http/status";
export type { Translator } from "../messages/translator";
export {
  linkOffer,
  type Outcome,
  settingsActions,
  settingsPage,
} from "../my-account/settings-page";
export type { AccountView, Device } from "../my-account/view-account";
export { type ErrorCode, isErrorCode, messageFor } from "../protocol/error-codes";
export type { FailureKind } from "../protocol/errors";
export type { Mark } from "../protocol/provider";
export type { Call, ProviderState } from "../protocol/watch/provider-watch";
export type {
  LoginChoice,
  OtherMethods,
  OtherMethods as OtherWays,
} from "../sign-in/login-choices";
export { type LoginPage, loginPage, signInAgainPath } from "../sign-in/login-page";
