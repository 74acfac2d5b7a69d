import type { ReactNode } from "react";
import { Confirm } from "@/app/_components/confirm-dialog";
import { Consequence } from "@/app/_components/consequence";
import { Select } from "@/app/_components/fields";
import { Form } from "@/app/_components/form";
import { MemberRow, memberNames } from "@/app/_components/member-row";
import { RoleBoxes } from "@/app/_components/role-boxes";
import { SearchForm } from "@/app/_components/search-form";
import { Empty } from "@/app/_components/section";
import { SubmitButton } from "@/app/_components/submit-button";
import {
  getTranslator,
  type Member,
  type OrganizationSettings,
  roleLabel,
  roleLabels,
} from "@/lib/auth/pages";
import { changeRole, removeMember } from "../actions";
import { Pages } from "./pages";

interface Props extends OrganizationSettings {
  path: string;
  query: Record<string, string | undefined>;
}

export async function Members(props: Props): Promise<ReactNode> {
  const t = await getTranslator();
  const { members, user, path, query, now, mayManage, isLastOwner, roleChoices } = props;
  return (
    <>
      {(members.total > 1 || query.search) && (
        <SearchForm path={path} label={t("org.members.search")} text={query.search} />
      )}
      {members.items.length === 0 ? (
        <Empty>{t("org.members.noMatch")}</Empty>
      ) : (
        <ul className="divide-y divide-border">
          {members.items.map((member) => {
            const isSelf = member.id === user.id;
            const canChangeRank = !(isSelf && isLastOwner);
            // One that the app no longer names keeps its box until it is taken away.
            const further = [...new Set([...roleChoices.further, ...member.roles.slice(1)])];
            return (
              <MemberRow key={member.id} member={member} isSelf={isSelf} now={now}>
                {mayManage(member.role) && (canChangeRank || further.length > 0) ? (
                  <Controls
                    {...props}
                    member={member}
                    further={further}
                    canChangeRank={canChangeRank}
                  />
                ) : (
                  <span className="min-w-0 text-muted-foreground text-sm wrap-anywhere">
                    {roleLabels(member.roles, t)}
                  </span>
                )}
              </MemberRow>
            );
          })}
        </ul>
      )}
      {members.isPartial && <Empty>{t("org.members.partial")}</Empty>}
      <Pages path={path} query={query} next={members.next} />
    </>
  );
}

async function Controls({
  member,
  members,
  user,
  organization,
  roleChoices,
  further,
  canChangeRank,
  consequences,
  query: { search = "", after = "" },
}: Props & { member: Member; further: string[]; canChangeRank: boolean }): Promise<ReactNode> {
  const t = await getTranslator();
  const name = memberNames(members.items, t)(member);
  const fields = { organization: organization.id, id: member.id, search, after };
  const [rank = "member"] = member.roles;
  const hasBoxes = further.length > 0;
  return (
    <div
      className={`flex gap-2 ${hasBoxes ? "w-full flex-wrap items-start justify-end ps-12" : "max-sm:w-full max-sm:ps-12"}`}
    >
      <Form
        action={changeRole}
        className={`group flex min-w-0 grow items-center ${hasBoxes ? "basis-52 flex-wrap gap-x-5 gap-y-2" : "gap-2"}`}
        fields={{ ...fields, ask: "1" }}
      >
        {canChangeRank ? (
          <Select
            name="rank"
            defaultValue={rank}
            aria-label={t("org.members.roleOf", { name })}
            className="input sm:w-36"
          >
            {roleChoices.ranks.map((one) => (
              <option key={one} value={one} data-saved={one === rank}>
                {roleLabel(one, t)}
              </option>
            ))}
          </Select>
        ) : (
          <span className="text-muted-foreground text-sm max-sm:w-full sm:w-36">
            {roleLabel(rank, t)}
          </span>
        )}
        <RoleBoxes
          legend={t("org.members.furtherRolesOf", { name })}
          isLegendHidden
          roles={further}
          held={member.roles}
        />
        {/* It appears once anything differs from what is saved, with no script. */}
        <SubmitButton
          aria-label={t("org.members.saveRole", { name })}
          className="button button-primary group-[:not(:has([data-saved=true]:not(:checked),[data-saved=false]:checked))]:hidden"
        >
          {t("common.save")}
        </SubmitButton>
      </Form>
      {member.id !== user.id && (
        <Confirm
          label={t("methods.remove.button")}
          fullLabel={t("org.members.remove.label", { name })}
          question={t("org.members.remove.question", { name })}
          action={removeMember}
          fields={fields}
        >
          <Consequence of={consequences.remove[member.id]}>
            {t("org.members.remove.text", { organization: organization.name })}
          </Consequence>
        </Confirm>
      )}
    </div>
  );
}
