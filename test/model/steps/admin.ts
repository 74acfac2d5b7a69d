import { adminActions } from "../../../lib/auth/pages";
import { deleteAccount, release, resetSecondFactor } from "../rules/accounts";
import { requireRecent, rolesOf, signOut } from "../rules/grants";
import { isPasskey } from "../rules/methods";
import { type Account, end, refuseIf, type Session, type Token } from "../rules/model";
import { personalTokens } from "../rules/oauth-model";
import { isLastOwner } from "../rules/organizations";
import { outcomeOfCall } from "../world/outcomes";
import { APP_ROLES } from "../world/settings";
import type { World } from "../world/world";
import { mailboxProof } from "./proofs";
import { formIn, type Step, type Steps, someSession } from "./step";

export const isAdmin = (session: Session) => rolesOf(session).includes("admin");

interface Change extends Pick<Step, "words" | "report"> {
  /** The name of the console's action. */
  action: string;
  fields: Record<string, string>;
  /** The same change in code. */
  call(admin: World["job"]): Promise<unknown>;
  rule(by?: Account): void;
}

export function byAdmin(world: World, { words, action, fields, call, rule, report }: Change): Step {
  const session = world.dice.chance(0.7) ? someSession(world, isAdmin) : undefined;
  const send = () => outcomeOfCall(() => call(world.job));
  if (!session)
    return { words: `a job ${words}`, by: () => "a job", send, rule: () => rule(), report };
  return formIn(world, session, {
    ...{ words, fields, report, action: adminActions[action] },
    guard: (acting) => refuseIf(!isAdmin(acting), "403"),
    rule(acting) {
      requireRecent(world.model, acting);
      rule(acting.account);
    },
  });
}

interface UserChange {
  words: string;
  /** Of both the console's action and the method, which takes the user and then `id`. */
  action: string;
  id?: string;
  /** The method of `previewUser` that announces it. */
  preview?: string;
  asked?(): unknown;
  sparesSelf?: boolean;
  rule(): void;
}

function onUser(
  isPromising: (account: Account, world: World) => unknown,
  draw: (account: Account, world: World) => UserChange | undefined,
): Steps[string][1] {
  return (world) => {
    const account = world.dice.mostly(world.model.accounts, (one) => isPromising(one, world));
    const change = account && draw(account, world);
    if (!change) return undefined;
    const { action, id, preview } = change;
    const readDialog = async () =>
      account.isDeleted ? undefined : (await world.job.previewUser(account.id))[preview](id);
    return byAdmin(world, {
      words: `${change.words} ${account.name}`,
      action,
      fields: { user: account.id, id },
      call: (admin) => admin[action](account.id, id),
      report: {
        subject: account,
        log: "foyer_admin_log",
        asked: () => [change.asked?.()],
        readDialog: preview && readDialog,
      },
      rule(by) {
        refuseIf(change.sparesSelf && by === account, "own_account");
        refuseIf(account.isDeleted, "user_unknown");
        change.rule();
      },
    });
  };
}

/** Above all an owner, whose organization either goes too or cannot spare them. */
function isWorthDeleting(account: Account, { dice, model }: World) {
  return dice.chance(0.15) || model.organizations.some((one) => isLastOwner(one, account));
}

function signEveryoneOut(world: World, tokens: boolean) {
  const { model } = world;
  return byAdmin(world, {
    words: `signs everyone out${tokens ? ", with tokens" : ""}`,
    action: "signOutEveryone",
    fields: tokens ? { tokens: "on" } : {},
    call: (admin) => admin.signOutEveryone({ tokens }),
    rule() {
      const all = [...model.sessions, ...model.waiting, ...(tokens ? model.tokens : [])];
      end(all, "everyone was signed out");
    },
  });
}

export function revokeUsersToken(world: World, token?: Token) {
  const step = onUser(
    (account) => account === token?.account,
    (account) => ({
      ...{ words: `revokes ${token?.name} of`, id: token?.id ?? "none", asked: () => token },
      ...{ action: "revokeApiToken", preview: "revokeApiToken" },
      rule() {
        refuseIf(token?.account !== account, "api_token_unknown");
        end([token], "it was revoked");
      },
    }),
  )(world);
  return step && { ...step, canWait: false };
}

export const admin: Steps = {
  // Seldom, since a world takes many steps to recover.
  "sign everyone out": [0.8, (world) => signEveryoneOut(world, false)],
  "sign everyone out, with tokens": [0.8, (world) => signEveryoneOut(world, true)],
  "grant a role": [
    4,
    onUser(Boolean, (account, { dice }) => {
      const id = dice.one(["admin", ...APP_ROLES]);
      const rule = () => (account.roles = [...new Set([...account.roles, id])]);
      return {
        words: `grants ${id} to`,
        action: "grantRole",
        preview: "grantRole",
        id,
        sparesSelf: true,
        rule,
      };
    }),
  ],
  "revoke a role": [
    2,
    onUser(
      ({ roles }) => roles.length,
      (account, { dice }) => {
        const id = dice.one(account.roles) ?? "admin";
        return {
          ...{ words: `revokes ${id} from`, action: "revokeRole", preview: "revokeRole", id },
          sparesSelf: id === "admin",
          rule() {
            refuseIf(!account.roles.includes(id), "role_not_granted");
            account.roles = account.roles.filter((role) => role !== id);
          },
        };
      },
    ),
  ],
  disable: [
    2,
    onUser(Boolean, (account) => ({
      ...{ words: "disables", action: "disableUser", preview: "disable", sparesSelf: true },
      rule: () => (account.isDisabled = true),
    })),
  ],
  enable: [
    6,
    onUser(
      ({ isDisabled }) => isDisabled,
      (account) => ({
        ...{ words: "enables", action: "enableUser" },
        rule: () => (account.isDisabled = false),
      }),
    ),
  ],
  "delete a user": [
    1.5,
    onUser(isWorthDeleting, (account, { model }) => ({
      ...{ words: "deletes", action: "deleteUser", preview: "delete", sparesSelf: true },
      rule: () => deleteAccount(model, account),
    })),
  ],
  "sign a user out": [
    1,
    onUser(Boolean, (account, { model }) => ({
      ...{ words: "signs out", action: "signOutUser", preview: "signOut" },
      rule: () => signOut(model, account, "an admin signed it out"),
    })),
  ],
  "reset a second factor": [
    3,
    onUser(
      ({ app, identities }) => app || identities.some(isPasskey),
      (account, { model }) => ({
        words: "resets the second factor of",
        ...{ action: "resetSecondFactor", preview: "resetSecondFactor", sparesSelf: true },
        rule: () => resetSecondFactor(model, account),
      }),
    ),
  ],
  "revoke a user's token": [
    1,
    (world) => revokeUsersToken(world, world.dice.one(personalTokens(world.model))),
  ],
  "release an address": [
    2,
    onUser(Boolean, (account, { dice, model }) => {
      const id = dice.one(account.identities)?.address;
      if (!id) return undefined;
      return {
        ...{ words: `releases ${id} from`, id, sparesSelf: true },
        ...{ action: "releaseAddressOf", preview: "release" },
        asked: () => model.find(mailboxProof(id)),
        rule: () => release(model, account, id),
      };
    }),
  ],
};
