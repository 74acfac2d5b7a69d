import type { GetICUArgs } from "@schummar/icu-type-parser";
import type { en } from "./en";

export type MessageKey = keyof typeof en;

type CodeIn<Key> = Key extends `error.${infer Code}` ? Code : never;

/** Each stable code has a sentence in the catalogue. docs/errors.md has causes and fixes. */
export type ExactCode = CodeIn<MessageKey>;

/** A new code goes here, with the nearest `ErrorCode`. URLs, answers and logs have the exact one. */
export const FURTHER_CODES = {
  email_refused: "account_not_allowed",
  bot_check_failed: "rate_limited",
  bot_check_unavailable: "server_busy",
  impersonating: "role_lost",
  user_is_admin: "role_too_high",
  reason_invalid: "name_invalid",
  invitation_refused: "join_refused",
  permission_missing: "insufficient_scope",
  domain_invalid: "email_invalid",
  domain_public: "email_domain_not_allowed",
  domain_taken: "slug_taken",
  domain_record_missing: "nothing_pending",
  domain_record_wrong: "nothing_pending",
  dns_unavailable: "server_busy",
  too_many_domains: "too_many_organizations",
  domain_needed: "nothing_pending",
  group_invalid: "name_invalid",
  too_many_group_roles: "too_many_organizations",
  sso_not_offered: "feature_off",
  sso_settings_invalid: "provider_misconfigured",
  sso_provider_fixed: "provider_misconfigured",
  sso_untested: "nothing_pending",
  sso_needs_other_method: "would_lock_out",
  sso_address_missing: "profile_invalid",
  sso_address_outside: "email_domain_not_allowed",
  sso_address_unverified: "email_domain_not_allowed",
  sso_link_refused: "account_not_allowed",
  app_request_expired: "nothing_pending",
  user_code_wrong: "nothing_pending",
  user_code_taken: "nothing_pending",
  too_many_user_codes: "rate_limited",
  too_many_apps: "too_many_api_tokens",
  organization_unchosen: "organization_unknown",
  owner_token_protected: "role_too_high",
} as const satisfies Partial<Record<ExactCode, ExactCode>>;

/** Apps' own pages may list them all, and would stop compiling if there were more. */
export type ErrorCode = Exclude<ExactCode, keyof typeof FURTHER_CODES>;

/** A language, or a few rewordings of one. */
export type Messages = Partial<Record<MessageKey, string>>;

/** The values that a text names, each of which is a `Value` unless it is counted. */
export type ValuesIn<Text extends string, Value = string> = GetICUArgs<
  Text,
  { ICUArgument: Value; ICUNumberArgument: number; ICUDateArgument: never }
>;

export type ValuesOf<Key extends MessageKey, Value = string> = ValuesIn<(typeof en)[Key], Value>;

/** Every error's sentence may name the provider. */
type Given<Key extends MessageKey> =
  keyof ValuesOf<Key> | (Key extends `error.${string}` ? "provider" : never);

type Checked<Texts> = {
  [Key in keyof Texts]: Key extends MessageKey
    ? keyof ValuesIn<Texts[Key] & string> extends Given<Key>
      ? string
      : {
          "This message is not given the value": Exclude<
            keyof ValuesIn<Texts[Key] & string>,
            Given<Key>
          >;
        }
    : { "There is no message with this key": Key };
};

/** Has the compiler check each key, and each value that a text names. */
export function defineMessages<const Texts extends Record<string, string>>(
  texts: Texts & NoInfer<Checked<Texts>>,
): Messages {
  return texts;
}
