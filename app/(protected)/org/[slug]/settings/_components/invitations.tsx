import type { ReactNode } from "react";
import { Badge } from "@/app/_components/badge";
import { Confirm } from "@/app/_components/confirm-dialog";
import { CopyButton } from "@/app/_components/copy-button";
import { Input, Select } from "@/app/_components/fields";
import { Form } from "@/app/_components/form";
import { RoleBoxes } from "@/app/_components/role-boxes";
import { Row } from "@/app/_components/section";
import { SubmitButton } from "@/app/_components/submit-button";
import { TimeAgo } from "@/app/_components/time-ago";
import { getTranslator, type OrganizationSettings, roleLabel, roleLabels } from "@/lib/auth/pages";
import { invite, withdrawInvitation } from "../actions";

export async function Invitations({
  organization,
  invitations,
  roleChoices,
  mayManage,
  sendsEmail,
  now,
}: OrganizationSettings): Promise<ReactNode> {
  const t = await getTranslator();
  return (
    <>
      <Form
        action={invite}
        className="flex flex-wrap items-end gap-3 p-4 sm:p-5"
        fields={{ organization: organization.id }}
      >
        <label className="field grow-4 basis-56">
          {t("common.emailAddress")}
          <Input
            name="email"
            type="email"
            required
            placeholder={t("org.invite.placeholder")}
            autoComplete="off"
          />
        </label>
        <div className="field grow basis-32">
          <label htmlFor="invited-role">{t("org.role")}</label>
          <Select id="invited-role" name="rank" defaultValue="member" className="input">
            {roleChoices.ranks.map((one) => (
              <option key={one} value={one}>
                {roleLabel(one, t)}
              </option>
            ))}
          </Select>
        </div>
        <RoleBoxes
          legend={t("org.members.furtherRoles")}
          roles={roleChoices.further}
          className="grow basis-full sm:basis-2/3"
        />
        <SubmitButton className="button button-primary">{t("org.invite.button")}</SubmitButton>
      </Form>
      {invitations.length > 0 && (
        <ul className="divide-y divide-border">
          {invitations.map(({ id, email, role, roles, expiresAt, link }) => (
            <Row
              key={id}
              title={
                <>
                  <bdi>{email}</bdi>
                  <Badge>{roleLabels(roles, t)}</Badge>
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
