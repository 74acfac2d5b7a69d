import type { ReactNode } from "react";
import { Input, Select } from "@/app/_components/fields";
import { Form } from "@/app/_components/form";
import { Empty, Row } from "@/app/_components/section";
import { SubmitButton } from "@/app/_components/submit-button";
import { getTranslator, roleLabel, type SsoPage } from "@/lib/auth/pages";
import { mapGroup, unmapGroup } from "./actions";

export async function Groups({
  organization: { id: organization },
  groupRoles,
  mappableRoles,
  sso,
  directory,
  isOffered,
}: SsoPage & { isOffered: boolean }): Promise<ReactNode> {
  const t = await getTranslator();
  const known = new Set([
    ...(directory?.groupNames ?? []),
    ...(sso?.connection?.trial?.person?.groups ?? []),
  ]);
  return (
    <>
      {groupRoles.length === 0 ? (
        <Empty>{t("sso.groups.none")}</Empty>
      ) : (
        <ul className="divide-y divide-border">
          {groupRoles.map(({ group, role }) => (
            <Row
              key={`${role} ${group}`}
              title={group}
              action={
                <Form action={unmapGroup} fields={{ organization, group, role }}>
                  <SubmitButton
                    aria-label={t("sso.groups.removeLabel", { group, role: roleLabel(role, t) })}
                  >
                    {t("sso.remove")}
                  </SubmitButton>
                </Form>
              }
            >
              {t("sso.groups.brings", { role: roleLabel(role, t) })}
            </Row>
          ))}
        </ul>
      )}
      {isOffered && (
        <Form
          action={mapGroup}
          className="flex flex-wrap items-end gap-3 p-4 sm:p-5"
          fields={{ organization }}
        >
          <label className="field grow-3 basis-48">
            {t("sso.groups.group")}
            <Input name="group" required maxLength={200} list="known-groups" autoComplete="off" />
          </label>
          <datalist id="known-groups">
            {[...known].map((group) => (
              <option key={group} value={group} />
            ))}
          </datalist>
          <div className="field grow basis-40">
            <label htmlFor="group-role">{t("sso.groups.role")}</label>
            <Select id="group-role" name="role" defaultValue={mappableRoles[0]}>
              {mappableRoles.map((role) => (
                <option key={role} value={role}>
                  {roleLabel(role, t)}
                </option>
              ))}
            </Select>
          </div>
          <SubmitButton>{t("sso.groups.add")}</SubmitButton>
          <p className="basis-full text-muted-foreground text-xs">{t("sso.groups.hint")}</p>
        </Form>
      )}
    </>
  );
}
