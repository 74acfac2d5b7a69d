// Without this line, a page would load every file that is named below.
"use turbopack: no side effects";

export type { ActivityKind } from "../accounts/activity";
export { MAX_CONFLICTS_LISTED } from "../accounts/conflicts";
export type { Identity } from "../accounts/identities";
export { MAX_NAME_LENGTH } from "../accounts/users";
export type { UserPreview } from "../admin/admin";
export type { UserDetails } from "../admin/directory";
export {
  hasOrganizations,
  type OrganizationAdminOutcome,
  organizationAdminActions,
  organizationsAdminPage,
  type SsoAdminOutcome,
} from "../admin/organization-pages";
export type { OrganizationPreview, OrganizationSummary } from "../admin/organizations";
export {
  type AdminOutcome,
  adminActions,
  adminPage,
  type CredentialAdminOutcome,
  hasApiTokens,
  notFoundIfUnknown,
} from "../admin/pages";
export type { SsoOverview } from "../admin/sso";
export type { Consequences } from "../changes/change";
export { describeEffects } from "../changes/effects";
export { issueToken } from "../features/api-tokens/action";
export type { ListedToken } from "../features/api-tokens/list";
export { MAX_TOKEN_NAME_LENGTH, type TokenSettings } from "../features/api-tokens/manage";
export {
  type OrganizationTokensPage,
  organizationTokensPage,
  revokeMemberToken,
} from "../features/api-tokens/organization-page";
export type { AppOutcome } from "../features/api-tokens/outcome";
export type { ApiToken } from "../features/api-tokens/records";
export { describeScopes } from "../features/api-tokens/wording";
export { type ChangeEmailPage, changeEmailPage } from "../features/email/change-page";
export { type CodePage, codePage } from "../features/email/code-page";
export {
  type ConsentPage,
  consentPage,
  devicePage,
  type Question,
} from "../features/oauth-server/consent-page";
export type { AccessStep } from "../features/organizations/access-steps";
export { type OrganizationOutcome, organizationActions } from "../features/organizations/actions";
export type { LogEntry } from "../features/organizations/log";
export { downloadOrganizationLog } from "../features/organizations/log-download";
export { type LogPage, organizationLogPage } from "../features/organizations/log-page";
export { logSentence } from "../features/organizations/log-wording";
export type { Member } from "../features/organizations/member-list";
export {
  accessPage,
  invitationPage,
  newOrganizationPage,
  type OrganizationSettings,
  organizationSettingsPage,
  organizationsPage,
} from "../features/organizations/pages";
export type { ReceivedInvitation } from "../features/organizations/received";
export { chosenRolesIn, roleFields } from "../features/organizations/role-fields";
export { roleLabel, roleLabels } from "../features/organizations/role-labels";
export { listOfRoles, type RoleChoices } from "../features/organizations/roles";
export { hasJustSetPassword } from "../features/passwords/just-set";
export { type PasswordPage, passwordPage, savePassword } from "../features/passwords/pages";
export type { PasswordStatus } from "../features/passwords/status";
export type { Trial } from "../features/sso/trial-result";
export type { ConnectionView } from "../features/sso/view";
export { formAction } from "../http/forms/action";
export { type FormState, formState, pageWith } from "../http/forms/page";
export { changedField, field } from "../http/forms/submission";
export { getSharedTranslator, getTranslator, titled } from "../http/page-language";
export { returnPath } from "../http/return-path";
export type { ProviderStatus, StatusReport } from "../http/status";
export { isMessageKey, type Translator } from "../messages/translator";
export type { SettingsConsequences } from "../my-account/previews";
export {
  type CredentialOutcome,
  linkOffer,
  type Outcome,
  settingsActions,
  settingsPage,
} from "../my-account/settings-page";
export type { AccountView, Device } from "../my-account/view-account";
export {
  type ErrorCode,
  type ExactCode,
  isErrorCode,
  isExactCode,
  messageFor,
} from "../protocol/error-codes";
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
export type { LoginChoice } from "../sign-in/login-choices";
export { type LoginPage, loginPage, signInAgainPath } from "./login-page";
export type { OtherMethods, OtherMethods as OtherWays } from "./other-methods";
export { issueDirectoryToken, type SsoOutcome, ssoActions } from "./sso-actions";
export { type SsoPage, type SsoSection, type SsoSummary, ssoPage, ssoSummary } from "./sso-page";
