import type { ReactNode } from "react";
import { Badge } from "@/app/_components/badge";
import { Confirm } from "@/app/_components/confirm";
import { CopyButton } from "@/app/_components/copy-button";
import { HiddenFields } from "@/app/_components/hidden-fields";
import { roleName } from "@/app/_components/role-name";
import { Row } from "@/app/_components/section";
import { ShownTo } from "@/app/_components/shown-to";
import { SubmitButton } from "@/app/_components/submit-button";
import { TimeAgo } from "@/app/_components/time-ago";
import { getTranslator, type OrganizationSettings } from "@/lib/auth/pages";
import { invite, withdrawInvitation } from "../actions";

export async function Invitations({
  organization,
  invitations,
  manageableRoles,
  mayManage,
  sendsEmail,
  now,
  typed,
}: OrganizationSettings & { typed: { email?: string; role?: string } }): Promise<ReactNode> {
  const t = await getTranslator();
  // A link from anyone can fill the form in, so it does not get to choose a higher role.
  const role = typed.role === "owner" || typed.role === "admin" ? undefined : typed.role;
  return (
    <>
      <form action={invite} className="flex flex-wrap items-end gap-3 p-4 sm:p-5">
        <HiddenFields organization={organization.id} />
        <label className="field grow-4 basis-56">
          {t("common.emailAddress")}
          <input
            name="email"
            type="email"
            required
            defaultValue={typed.email}
            placeholder={t("org.invite.placeholder")}
            autoComplete="off"
            className="input"
          />
        </label>
        <div className="field grow basis-32">
          <label htmlFor="invited-role">{t("org.role")}</label>
          <select
            id="invited-role"
            name="role"
            defaultValue={manageableRoles.find((one) => one === role) ?? "member"}
            className="input"
          >
            {manageableRoles.map((one) => (
              <option key={one} value={one}>
                {roleName(one, t)}
              </option>
            ))}
          </select>
        </div>
        <SubmitButton className="button button-primary">{t("org.invite.button")}</SubmitButton>
        <ShownTo />
      </form>
      {invitations.length > 0 && (
        <ul className="divide-y divide-border">
          {invitations.map(({ id, email, role, expiresAt, link }) => (
            <Row
              key={id}
              title={
                <>
                  <bdi>{email}</bdi>
                  <Badge>{roleName(role, t)}</Badge>
                </>
              }
              action={
                <div className="flex gap-2">
                  <CopyButton
                    text={link}
                    words={{ copy: t("org.invite.copy"), copied: t("common.copied") }}
                  />
                  {mayManage(role) && (
                    <Confirm
                      label={t("org.invite.withdraw.button")}
                      fullLabel={t("org.invite.withdraw.label", { email })}
                      question={t("org.invite.withdraw.question")}
                      action={withdrawInvitation}
                      fields={{ organization: organization.id, id }}
                    >
                      {t("org.invite.withdraw.text", { email })}
                      <ShownTo />
                    </Confirm>
                  )}
                </div>
              }
            >
              {t.rich("tokens.expires", { time: <TimeAgo at={expiresAt} now={now} /> })}
              <span
                dir="ltr"
                translate="no"
                className={`mt-1 select-all font-mono text-xs ${sendsEmail ? "hidden noscript:block" : "block"}`}
              >
                {link}
              </span>
            </Row>
          ))}
        </ul>
      )}
    </>
  );
}
