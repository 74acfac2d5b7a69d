// Writes a person: plan, ask the app's hooks, plan again under the locks, and commit.
import { isDeepStrictEqual } from "node:util";
import { emailLock, userLock } from "../../accounts/users";
import { transact } from "../../changes/transaction";
import type { App } from "../../runtime/app";
import type { Proposals, VerifiedIdentity } from "../../runtime/auth-config";
import { requireConsent } from "../../runtime/hooks";
import { askToRegister } from "../../runtime/sign-in-hooks";
import type { DirectoryPersonRow } from "../../store/directory-rows";
import type { Db, OrganizationRow } from "../../store/schema";
import {
  countMembers,
  findOrganization,
  lockOrganization,
  organizationOf,
} from "../organizations/records";
import { mainRole } from "../organizations/roles";
import { discardPlaceholder } from "./cleanup";
import { unauthorized, unavailable } from "./errors";
import { commitPerson, usersOf } from "./person-commit";
import { type PersonPlan, type PersonWrite, planPerson } from "./person-plan";
import { addressesOf } from "./person-records";

/** In each round at least one of those who race gets through. */
const MAX_ROUNDS = 50;

/** What the app's hooks have to agree to. */
interface Questions {
  register?: VerifiedIdentity & { userId: string };
  join?: Proposals["beforeJoin"];
}

/** The last write in line, by organization. */
const lines = new Map<string, Promise<unknown>>();

export async function writePerson(
  app: App,
  organizationId: string,
  write: PersonWrite,
): Promise<DirectoryPersonRow> {
  const work = (): Promise<PersonPlan> => untilCommitted(app, organizationId, write);
  // Writes that ran side by side would each outdate the count of members that the hook has agreed to.
  const { row, discarded } = await (app.config.hooks?.beforeJoin
    ? inTurn(organizationId, work)
    : work());
  if (discarded) await discardPlaceholder(app, discarded);
  return row;
}

function inTurn<Result>(key: string, work: () => Promise<Result>): Promise<Result> {
  const mine = (lines.get(key) ?? Promise.resolve()).then(work, work);
  lines.set(key, mine);
  return mine.finally(() => lines.get(key) === mine && lines.delete(key));
}

async function untilCommitted(
  app: App,
  organizationId: string,
  write: PersonWrite,
): Promise<PersonPlan> {
  const newUserId = crypto.randomUUID();
  const draft = async (db: Db, organization?: OrganizationRow) => {
    if (!organization) throw unauthorized();
    const plan = await planPerson({ app, db, organization, newUserId }, write);
    return {
      plan,
      locks: locksOf(plan),
      questions: await questionsOf(app, db, organization, plan),
    };
  };

  for (let round = 0; round < MAX_ROUNDS; round++) {
    const store = await app.store.open();
    const seen = await draft(store, await findOrganization(store, { id: organizationId }));
    const { register, join } = seen.questions;
    const name = register ? await askToRegister(app, register) : null;
    if (join) await requireConsent(app, "beforeJoin", join, "join_refused");

    const committed = await transact({ app, system: "SCIM" }, seen.locks, async (transaction) => {
      const { db } = transaction;
      const { plan, locks, questions } = await draft(
        db,
        await lockOrganization(db, organizationId),
      );
      const isCovered = locks.every((lock) => seen.locks.includes(lock));
      if (!isCovered || !isDeepStrictEqual(questions, seen.questions)) return undefined;
      await commitPerson(transaction, plan, name);
      return plan;
    });
    if (committed) return committed;
  }
  throw unavailable("The organization kept changing during this request. Try again.");
}

/** With the addresses, so that a first sign-in comes wholly before the write or wholly after it. */
function locksOf(plan: PersonPlan): string[] {
  const addresses = [...addressesOf(plan.old ?? plan.row), ...addressesOf(plan.row)];
  return [...new Set([...addresses.map(emailLock), ...usersOf(plan).map(userLock)])];
}

async function questionsOf(
  app: App,
  db: Db,
  organization: OrganizationRow,
  { registered, joining }: PersonPlan,
): Promise<Questions> {
  const { beforeRegister, beforeJoin } = app.config.hooks ?? {};
  const questions: Questions = {};
  if (beforeRegister && registered) {
    const { provider, issuer, claims, additionalClaims, userId } = registered;
    questions.register = { provider, issuer, claims, additionalClaims, userId };
  }
  if (beforeJoin && joining)
    questions.join = {
      organization: organizationOf(organization),
      ...joining,
      role: mainRole(joining.roles),
      by: "provider",
      members: await countMembers(db, organization.id),
    };
  return questions;
}
