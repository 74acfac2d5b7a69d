// An organization is written together with its owners, and its other members follow in batches.
import { userLock } from "../../../lib/accounts/users";
import { deriveSlug } from "../../../lib/features/organizations/derived-slug";
import { checkedNaming, type Naming, slugLock } from "../../../lib/features/organizations/naming";
import {
  lockOrganization,
  MAX_ORGANIZATIONS_PER_USER,
} from "../../../lib/features/organizations/records";
import { knownRoles, ranked, roleColumns } from "../../../lib/features/organizations/roles";
import { MAX_ORGANIZATION_NAME_LENGTH, slugFrom } from "../../../lib/features/organizations/slug";
import { cleanText } from "../../../lib/protocol/claims";
import { AuthError, quote } from "../../../lib/protocol/errors";
import type { ImportedRow } from "../../../lib/store/schema";
import { fingerprintOf, idProblem, keyOf } from "./ledger";
import { fingerprintOfUser } from "./plan-user";
import { Tally } from "./report";
import type { SourceMember, SourceOrganization } from "./source";
import type { Batch } from "./target";
import type { Run } from "./write-users";

const SLUG_STEM_LENGTH = 39;

async function readLedger(batch: Batch, keys: string[]): Promise<Map<string, ImportedRow>> {
  const entries = await batch.find("foyer_imported", "key", keys);
  return new Map(entries.map((entry) => [entry.key, entry]));
}

/** What decides whether these members' users can join. */
class Joiners {
  private constructor(
    private readonly run: Run,
    private readonly batch: Batch,
    private readonly imported: Map<string, ImportedRow>,
    /** The organizations of each user who is here. */
    private readonly joined: Map<string, Set<string>>,
  ) {}

  static async read(run: Run, batch: Batch, members: SourceMember[]): Promise<Joiners> {
    const ids = [...new Set(members.map(({ userId }) => userId))].filter((id) => !idProblem(id));
    const users = await batch.find("users", "id", ids);
    const joined = new Map(users.map(({ id }) => [id, new Set<string>()]));
    for (const row of await batch.find("foyer_members", "user_id", ids))
      joined.get(row.user_id)?.add(row.organization_id);
    return new Joiners(run, batch, await readLedger(batch, ids.map(keyOf.user)), joined);
  }

  isMember({ userId, organizationId }: SourceMember): boolean {
    return this.joined.get(userId)?.has(organizationId) ?? false;
  }

  obstacle(member: SourceMember): string | undefined {
    if (member.fault) return member.fault;
    const [entry, own] = [
      this.imported.get(keyOf.user(member.userId)),
      this.joined.get(member.userId),
    ];
    if (!own || entry?.fingerprint !== fingerprintOfUser(member.email))
      return "The user was not imported, or has been deleted since";
    return own.size >= MAX_ORGANIZATIONS_PER_USER && !this.isMember(member)
      ? `The user is in ${MAX_ORGANIZATIONS_PER_USER} organizations already, which is the limit`
      : undefined;
  }

  add(member: SourceMember, roles: string[]): void {
    const { organizationId: organization_id, userId: user_id } = member;
    const created_at = member.createdAt ?? this.run.app.now();
    this.joined.get(user_id)?.add(organization_id);
    this.batch.add("foyer_members", {
      organization_id,
      user_id,
      ...roleColumns(roles),
      created_at,
    });
    const key = keyOf.member(organization_id, user_id);
    this.batch.add("foyer_imported", {
      key,
      record_id: user_id,
      fingerprint: "",
      run: this.run.id,
    });
  }
}

/** The best first. The last slug comes from the id, so it is the same in every run. */
async function namingsOf({ id, name, slug }: SourceOrganization): Promise<Naming[]> {
  const stem = slugFrom(slug) || (await deriveSlug(name));
  const suffix = Buffer.from(keyOf.organization(id), "base64url").toString("hex", 0, 4);
  const slugs = [stem, slugFrom(`${stem.slice(0, SLUG_STEM_LENGTH)} ${suffix}`)];
  const short = cleanText(name).slice(0, MAX_ORGANIZATION_NAME_LENGTH).toWellFormed();
  return slugs.flatMap((one) =>
    [short, stem].flatMap((title) => {
      try {
        return checkedNaming({ name: title, slug: one });
      } catch (error) {
        if (error instanceof AuthError) return [];
        throw error;
      }
    }),
  );
}

/** One that is being deleted is gone already. */
async function organizationsHere(batch: Batch, ids: string[]): Promise<Set<string>> {
  const rows = await batch.find("foyer_organizations", "id", ids);
  return new Set(rows.filter((row) => row.deleted_at === null).map(({ id }) => id));
}

export async function writeOrganizations(run: Run, given: SourceOrganization[]): Promise<Tally> {
  const namings = await Promise.all(given.map(namingsOf));
  const slugs = namings.flat().map(({ slug }) => slug);
  const owners = given.flatMap((organization) => organization.owners);
  const locks = [...slugs.map(slugLock), ...owners.map(({ userId }) => userLock(userId))];

  return run.target.transaction(locks, async (batch) => {
    const [tally, ids] = [new Tally(), given.map(({ id }) => id)];
    const ledger = await readLedger(batch, ids.map(keyOf.organization));
    const here = await organizationsHere(batch, ids);
    const holders = await batch.find("foyer_organizations", "slug", slugs);
    const taken = new Set(holders.map(({ slug }) => slug));
    const joiners = await Joiners.read(run, batch, owners);

    for (const [index, organization] of given.entries()) {
      const { id } = organization;
      const row = `organization ${id}, ${organization.slug || organization.name}`;
      const [key, fingerprint] = [keyOf.organization(id), fingerprintOf(organization.mark)];
      const entry = ledger.get(key);
      if (entry?.fingerprint === fingerprint && here.has(id)) {
        tally.count("organizations", "already");
        continue;
      }
      const naming = namings[index]?.find(({ slug }) => !taken.has(slug));
      const able = organization.owners.filter((owner) => !joiners.obstacle(owner));
      const fault = [
        organization.fault,
        idProblem(id),
        entry?.fingerprint === fingerprint && "It was imported before, and has been deleted since",
        (entry || here.has(id)) && "Its id belongs to another organization here",
        able.length === 0 && "It has no owner who was imported and can join it",
      ].find((one) => typeof one === "string");
      if (fault || !naming) {
        tally.skip("organizations", row, fault ?? "Its slug is taken");
        continue;
      }

      const created_at = organization.createdAt ?? run.app.now();
      const unset = { provider: null, requires_provider: 0, requires_second_factor: 0 } as const;
      batch.add("foyer_organizations", { id, ...naming, ...unset, revision: 0, created_at });
      batch.add("foyer_imported", { key, record_id: id, fingerprint, run: run.id });
      for (const owner of able)
        if (!joiners.isMember(owner)) joiners.add(owner, rolesOf(run, owner));
      here.add(id);
      taken.add(naming.slug);
      tally.count("organizations");
      if (organization.unknownStatus)
        tally.note(row, `Its ${organization.unknownStatus}, which does not close it here`);
      const cause = organization.slug ? "Its slug is taken or not valid here" : "It has no slug";
      if (naming.slug !== organization.slug)
        tally.note(row, `${cause}, so it is at /org/${naming.slug}`);
    }
    await batch.flush("foyer_organizations");
    return tally;
  });
}

export function writeMembers(run: Run, members: SourceMember[]): Promise<Tally> {
  const locks = members.map(({ userId }) => userLock(userId));
  const ids = [...new Set(members.map(({ organizationId }) => organizationId))].sort();
  const pairOf = (member: SourceMember): string =>
    keyOf.member(member.organizationId, member.userId);

  return run.target.transaction(locks, async (batch) => {
    const tally = new Tally();
    const ledger = await readLedger(batch, [
      ...ids.map(keyOf.organization),
      ...members.map(pairOf),
    ]);
    const here = await organizationsHere(batch, ids);
    const userIds = members.map(({ userId }) => userId);
    const departures = await batch.find("foyer_former_members", "user_id", userIds);
    const gone = new Set(departures.map((row) => keyOf.member(row.organization_id, row.user_id)));
    const joiners = await Joiners.read(run, batch, members);
    const changed = new Set<string>();

    for (const member of members) {
      const { organizationId, userId } = member;
      const row = `member ${userId} of organization ${organizationId}`;
      const [entry, isMember] = [ledger.get(pairOf(member)), joiners.isMember(member)];
      const isImported =
        here.has(organizationId) &&
        ledger.get(keyOf.organization(organizationId))?.fingerprint ===
          fingerprintOf(member.organizationMark);
      const fault = [
        !isImported && "The organization was not imported, or has been deleted since",
        joiners.obstacle(member),
        !isMember &&
          (entry || gone.has(pairOf(member))) &&
          "They have left it or been removed since",
      ].find((one) => typeof one === "string");
      if (fault) {
        tally.skip("memberships", row, fault);
        continue;
      }

      // The owners have come with their organization.
      const isNew = !isMember || (entry?.run === run.id && member.roles.includes("owner"));
      tally.count("memberships", isNew ? "added" : "already");
      const roles = rolesOf(run, member, (note) => isNew && tally.note(row, note));
      if (isMember) continue;
      joiners.add(member, roles);
      changed.add(organizationId);
    }
    for (const id of ids) if (changed.has(id)) await lockOrganization(batch.db, id);
    await batch.flush();
    return tally;
  });
}

/** Of several ranks, the highest is taken. The roles that the app names come first, in its order. */
function rolesOf({ app }: Run, { roles }: SourceMember, note?: (text: string) => void): string[] {
  const known = knownRoles(app);
  const unknown = roles.filter((role) => !known.includes(role));
  const kept = unknown.filter((role) => role && role === cleanText(role));
  for (const role of unknown)
    note?.(
      kept.includes(role)
        ? `The role ${quote(role)} ranks with "member". List it in organizations.roles to give it to others`
        : `The role ${quote(role)} is left out, since its name cannot be shown`,
    );
  return ranked([...known.filter((role) => roles.includes(role)), ...kept]);
}
