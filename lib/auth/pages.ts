export type { ActivityKind } from "../accounts/activity";
export { MAX_CONFLICTS_LISTED } from "../accounts/conflicts";
export type { Identity } from "../accounts/identities";
export { MAX_NAME_LENGTH } from "../accounts/users";
export type { UserDetails } from "../admin/directory";
export {
  hasOrganizations,
  type OrganizationAdminOutcome,
  organizationAdminActions,
  organizationsAdminPage,
} from "../admin/organization-pages";
export type { OrganizationSummary } from "../admin/organizations";
export {
  type AdminOutcome,
  adminActions,
  adminPage,
  type CredentialAdminOutcome,
  notFoundIfUnknown,
} from "../admin/pages";
export { issueToken } from "../api-tokens/action";
export { MAX_TOKEN_NAME_LENGTH, type TokenSettings } from "../api-tokens/manage";
export type { ApiToken } from "../api-tokens/records";
export { type CodePage, codePage } from "../email/code-page";
export { getSharedTranslator, getTranslator, titled } from "../http/page-language";
export { returnPath } from "../http/return-path";
export type { ProviderStatus, StatusReport } from "../http/status";
export type { Translator } from "../messages/translator";
export {
  type CredentialOutcome,
  linkOffer,
  type Outcome,
  settingsActions,
  settingsPage,
} from "../my-account/settings-page";
export type { AccountView, Device } from "../my-account/view-account";
export { type OrganizationOutcome, organizationActions } from "../organizations/actions";
export type { LogEntry } from "../organizations/log";
export type { Member } from "../organizations/member-list";
export {
  accessPage,
  invitationPage,
  newOrganizationPage,
  type OrganizationSettings,
  organizationLogPage,
  organizationSettingsPage,
  organizationsPage,
} from "../organizations/pages";
export type { ReceivedInvitation } from "../organizations/received";
export type { PasswordStatus } from "../passwords/manage";
export { type PasswordPage, passwordPage, savePassword } from "../passwords/pages";
export { type ErrorCode, isErrorCode, messageFor } from "../protocol/error-codes";
export type { FailureKind } from "../protocol/errors";
export type { Mark } from "../protocol/provider";
export type { Call, ProviderState } from "../protocol/watch/provider-watch";
export type { SecondFactorStatus } from "../second-factor/manage";
export {
  type AuthenticatorPage,
  authenticatorPage,
  issueRecoveryCodes,
  secondFactorPage,
} from "../second-factor/pages";
export type {
  LoginChoice,
  OtherMethods,
  OtherMethods as OtherWays,
} from "../sign-in/login-choices";
export { type LoginPage, loginPage, signInAgainPath } from "../sign-in/login-page";
