import type { ReactNode } from "react";
import { Notice } from "@/app/_components/notice";
import type { AdminOutcome, AppOutcome, CredentialAdminOutcome } from "@/lib/auth/pages";

const OUTCOMES: Record<AdminOutcome | CredentialAdminOutcome | AppOutcome, string> = {
  granted: "The role is granted.",
  revoked: "The role is revoked.",
  disabled: "The user is disabled, and signed out everywhere.",
  enabled: "The user can sign in again.",
  signed_out: "The user is signed out there.",
  deleted: "The user is deleted.",
  invited: "The invitation is ready. No email is sent, so tell them yourself.",
  withdrawn: "The invitation is withdrawn.",
  attached: "That account now signs in as this user.",
  released: "The email address is released.",
  second_factor_reset: "The second factor is reset, and the user is signed out everywhere.",
  api_token_revoked: "The token is revoked.",
  app_disconnected: "The app is disconnected.",
  checked: "The provider was checked just now.",
  checked_recently: "That provider was checked a moment ago. Wait a few seconds.",
};

const MAILED = { invited: "The invitation is mailed." };
const PASSKEYS_KEPT = {
  second_factor_reset:
    "The authenticator app is removed, and the user is signed out everywhere. Their passkeys were kept, and still sign them in.",
};

export function AdminNotice(props: {
  path: string;
  done?: string;
  error?: string;
  mail?: string;
  /** "kept" if the user has a passkey. */
  passkeys?: string;
}): ReactNode {
  const outcomes = {
    ...OUTCOMES,
    ...(props.mail === "sent" && MAILED),
    ...(props.passkeys === "kept" && PASSKEYS_KEPT),
  };
  return <Notice outcomes={outcomes} path={props.path} done={props.done} error={props.error} />;
}
