// The tables of Better Auth's organization plugin.
import { whole } from "../../progress";
import { timeIn } from "../../values";
import { listIn, type Source, type SourceMember, type SourceOrganization } from "../source";
import { childRows, countRows, joinOf, parentRows, type Relation } from "./children";
import type { Layout } from "./layout";
import type { Reader, TextRow } from "./reader";

/** Its time of creation never changes, as its name and slug may. */
const MARK = { mark: "createdat slug" };
const ORGANIZATION = { ...MARK, id: "id", name: "name", slug: "slug", createdAt: "createdat" };
const MEMBER = {
  organizationId: "organizationid",
  userId: "userid",
  roles: "role",
  createdAt: "createdat",
};

interface Organizations {
  streams: Pick<Source, "organizations" | "members">;
  relations: Relation[];
  remarks: string[];
}

export async function openOrganizations(
  reader: Reader,
  { users, beside }: Layout,
): Promise<Organizations | undefined> {
  const child = beside("member", "organizationid", "userid", "role");
  const parent = child && beside("organization", "id", "name", "slug");
  if (!child || !parent) return undefined;
  const inOrganization = { parent, child, key: "organizationid" };
  const ofUser = { parent: users, child, key: "userid" };
  const columns = [
    child.select("c", MEMBER),
    parent.select("p", MARK),
    users.select("u", { email: "email" }),
  ].join(", ");
  const withUser = `join ${joinOf(ofUser, "u")}`;

  const organizations = async function* (): AsyncGenerator<SourceOrganization> {
    const mayOwn = `${withUser} where cast(${child.ref("c", "role")} as text) like '%owner%'`;
    const ownersOf = childRows(reader, inOrganization, columns, mayOwn);
    for await (const row of parentRows(reader, parent, ORGANIZATION)) {
      const id = row.id ?? "";
      const owners = (await ownersOf(id)).map(memberFrom);
      yield {
        id,
        mark: markIn(row),
        name: row.name ?? "",
        slug: row.slug ?? "",
        createdAt: timeIn(row.createdAt),
        owners: owners.filter(({ roles }) => roles.includes("owner")),
      };
    }
  };
  const members = async function* (): AsyncGenerator<SourceMember> {
    const query = `select ${columns} from ${child} as c join ${joinOf(inOrganization)} ${withUser}`;
    for await (const row of reader.rows(query)) yield memberFrom(row);
  };

  const invitations = beside("invitation", "organizationid", "inviterid", "status");
  const teams = beside("teammember", "teamid", "userid", "id");
  const pending =
    invitations &&
    (await countRows(reader, invitations, `where ${invitations.ref("c", "status")} = 'pending'`));
  const remarks = [
    pending && `Invitations to organizations are not carried over. Pending: ${whole(pending)}.`,
    teams && (await countRows(reader, teams)) && "Teams are not carried over, as Foyer has none.",
  ].filter((remark) => typeof remark === "string");
  return { streams: { organizations, members }, relations: [inOrganization, ofUser], remarks };
}

const markIn = ({ mark }: TextRow): string => String(timeIn(mark) ?? mark);

function memberFrom(row: TextRow): SourceMember {
  return {
    organizationId: row.organizationId ?? "",
    organizationMark: markIn(row),
    userId: row.userId ?? "",
    email: row.email ?? undefined,
    roles: listIn(row.roles ?? ""),
    createdAt: timeIn(row.createdAt),
  };
}
