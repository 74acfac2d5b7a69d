import type { ReactNode } from "react";
import { Alert } from "@/app/_components/alert";
import { type ExactCode, getTranslator } from "@/lib/auth/pages";

// For the login pages that owners have kept.
export { Alert };

/** These are no cause for alarm, so they are not shown in red. */
const CALM: ExactCode[] = [
  "access_denied",
  "attempt_expired",
  "email_in_use",
  "password_wrong",
  "reauthentication_required",
  "sign_out_incomplete",
];
/** Going back to the same provider would end the same way, or undo a sign-out. */
const FINAL: ExactCode[] = [
  "account_disabled",
  "email_in_use",
  "registration_closed",
  "provider_misconfigured",
  "preview_refused",
  "subject_changed",
  "too_many_identities",
  "too_many_unlinked",
  "sign_out_incomplete",
];

interface Props {
  code: ExactCode;
  providerName?: string;
  retryUrl?: string;
}

export async function ErrorAlert({ code, providerName, retryUrl }: Props): Promise<ReactNode> {
  const t = await getTranslator();
  const isCalm = CALM.includes(code);
  return (
    <Alert tone={isCalm ? "neutral" : "bad"}>
      <p>{t.error(code, providerName)}</p>
      {retryUrl && !FINAL.includes(code) && (
        <a href={retryUrl} className="my-1 inline-block font-medium underline underline-offset-4">
          {t("login.retry", { provider: providerName ?? t("method.unknown") })}
        </a>
      )}
      {!isCalm && (
        <p className="mt-1 text-[0.6875rem] text-muted-foreground">
          {t("login.reference", { code })}
        </p>
      )}
    </Alert>
  );
}
