import type { ReactNode } from "react";
import { Notice } from "@/app/_components/notice";
import type { OrganizationAdminOutcome, SsoAdminOutcome } from "@/lib/auth/pages";

const OUTCOMES: Record<OrganizationAdminOutcome | SsoAdminOutcome, string> = {
  created: "The organization is created.",
  added: "That user is a member, with that role.",
  removed: "The member is removed.",
  tied: "The provider is saved.",
  lifted: "The organization no longer requires anything of a sign-in.",
  deleted: "The organization is deleted.",
  vouched: "The organization holds that domain.",
  domain_removed: "The domain is removed.",
  connection_removed: "The connection is removed.",
};

/** All that the list does to a provider is to trust it. */
const ON_THE_LIST = { ...OUTCOMES, tied: "The app trusts that provider again." };

export function OrganizationNotice(props: {
  path: string;
  done?: string;
  error?: string;
}): ReactNode {
  const outcomes = props.path === "/admin/organizations" ? ON_THE_LIST : OUTCOMES;
  return <Notice outcomes={outcomes} path={props.path} done={props.done} error={props.error} />;
}
