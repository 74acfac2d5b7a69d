import type { Metadata } from "next";
import type { ReactNode } from "react";
import { Confirm } from "@/app/_components/confirm-dialog";
import { Consequence } from "@/app/_components/consequence";
import { Input, Select } from "@/app/_components/fields";
import { Form } from "@/app/_components/form";
import { href, type QueryProps, queryOf } from "@/app/_components/href";
import { MemberRow, memberNames } from "@/app/_components/member-row";
import { OrganizationLog } from "@/app/_components/organization-log";
import { OrganizationMark } from "@/app/_components/organization-mark";
import { RoleBoxes } from "@/app/_components/role-boxes";
import { SearchForm } from "@/app/_components/search-form";
import { Empty, Row, Section } from "@/app/_components/section";
import { SubmitButton } from "@/app/_components/submit-button";
import {
  getSharedTranslator,
  hasApiTokens,
  listOfRoles,
  notFoundIfUnknown,
  organizationsAdminPage,
} from "@/lib/auth/pages";
import { Paging } from "../../_components/paging";
import { addMember, deleteOrganization, removeMember } from "../actions";
import { OrganizationNotice } from "../notice";
import { Confirming } from "./confirming";
import { Provider } from "./provider";
import { Sso } from "./sso";

export const metadata: Metadata = { title: "Organization" };

export default async function OrganizationPage({
  params,
  searchParams,
}: QueryProps & { params: Promise<{ id: string }> }): Promise<ReactNode> {
  const { organizations, providers, isRegistrationOpen, hasDomains, now } =
    await organizationsAdminPage();
  const asked = { id: decodeURIComponent((await params).id) };
  const organization = await organizations.find(asked).catch(notFoundIfUnknown);
  const { id, slug, name } = organization;
  const [query, path] = [await queryOf(searchParams), `/admin/organizations/${id}`];
  const members = await organizations.listMembers(id, query);
  const log = await organizations.listLog(id);
  const preview = await organizations.preview(
    id,
    members.items.map((member) => member.id),
  );
  const customers = await organizations.listCustomerProviders();
  const nameOf = memberNames(members.items, await getSharedTranslator());
  const view = { organization, providers, customers, isRegistrationOpen };

  return (
    <>
      <OrganizationNotice {...query} path={path} />
      <div className="flex items-center gap-4">
        <OrganizationMark name={name} className="size-14 text-lg" />
        <div className="min-w-0 wrap-anywhere">
          <h1 className="line-clamp-2 title">{name}</h1>
          <p className="text-muted-foreground text-sm">
            /org/{slug} · <span className="select-all font-mono text-xs">{id}</span>
          </p>
        </div>
      </div>

      <Confirming {...view} path={path} query={query} />
      <Section
        id="members"
        title="Members"
        about={`It has ${members.total.toLocaleString("en")}. To change a member's roles, add them again with all that they are to hold.`}
      >
        <SearchForm path={path} label="Search members" text={query.search} />
        {members.items.length === 0 ? (
          <Empty>No member matches that.</Empty>
        ) : (
          <ul className="divide-y divide-border">
            {members.items.map((member) => (
              <MemberRow key={member.id} member={member} now={now}>
                <span className="min-w-0 text-muted-foreground text-sm wrap-anywhere">
                  {listOfRoles(member.roles)}
                </span>
                <a href={href(`/admin/users/${member.id}`)} className="button">
                  Open
                </a>
                <Confirm
                  label="Remove"
                  subject={nameOf(member)}
                  question="Remove this member?"
                  action={removeMember}
                  fields={{ organization: id, id: member.id }}
                >
                  <Consequence of={preview.removeMember(member.id)}>
                    {nameOf(member)} loses access to {name} at once.
                  </Consequence>
                </Confirm>
              </MemberRow>
            ))}
          </ul>
        )}
        <Form
          action={addMember}
          className="flex flex-wrap items-end gap-3 p-4 sm:p-5"
          fields={{ organization: id, ask: "1" }}
        >
          <label className="field grow-3 basis-56">
            A user's email address or id
            <Input name="who" required autoComplete="off" />
          </label>
          <div className="field grow basis-32">
            <label htmlFor="role">Role</label>
            <Select id="role" name="rank" defaultValue="member">
              {organizations.roleChoices.ranks.map((role) => (
                <option key={role}>{role}</option>
              ))}
            </Select>
          </div>
          <RoleBoxes
            legend="Further roles"
            roles={organizations.roleChoices.further}
            className="grow basis-full sm:basis-2/3"
          />
          <SubmitButton>Add</SubmitButton>
        </Form>
      </Section>
      <Paging path={path} query={query} next={members.next} />
      <Provider {...view} />
      {hasDomains && <Sso {...(await organizations.sso.find(id))} organization={id} now={now} />}
      {(await hasApiTokens()) && (
        <Section id="tokens" title="Tokens" about="The scripts and apps that work for its members.">
          <ul>
            <Row
              title="Its members' tokens and connected apps"
              action={
                <a href={href("/admin/tokens", { organization: id })} className="button">
                  Show the list
                </a>
              }
            >
              Its own admins can see and revoke them too.
            </Row>
          </ul>
        </Section>
      )}
      <Section id="log" title="Log" about="The latest changes to this organization.">
        <OrganizationLog entries={log.items} now={now} />
      </Section>
      <Section id="danger" title="Deletion" about="Its members keep their accounts.">
        <ul>
          <Row
            title="Delete this organization"
            action={
              <Confirm
                label="Delete organization"
                question={`Delete ${name}?`}
                action={deleteOrganization}
                fields={{ organization: id }}
              >
                <Consequence of={preview.delete()}>
                  Its data and its log will be removed. This cannot be undone.
                </Consequence>
              </Confirm>
            }
          >
            Removes it and its data, for every member.
          </Row>
        </ul>
      </Section>
    </>
  );
}
