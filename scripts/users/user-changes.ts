// The commands that change one user. The result of each is that user afterwards.
import type { Admin, UserPreview } from "../../lib/admin/admin";
import type { UserSummary } from "../../lib/admin/directory";
import { rolesIn } from "../../lib/changes/account-edits";
import type { Consequences } from "../../lib/changes/change";
import type { Effect } from "../../lib/changes/effects";
import type { Command } from "./commands";
import { dryRun } from "./effects";
import { emailOf } from "./output";

const ROLES = "<role>";

interface UserChange {
  about: string;
  /** What it takes after <who>. */
  value?: string;
  work(admin: Admin, id: string, value: string, user: UserSummary): Promise<void>;
  /** Follows the user's name. */
  outcome(value: string, effects: Effect[], user: UserSummary): string;
  /** For --dry-run: what it would do to `who`, and what would follow. */
  plan?(
    preview: UserPreview,
    who: string,
    value: string,
    user: UserSummary,
  ): [string, Consequences];
  isGone?: boolean;
}

function onUser({ about, value, work, outcome, plan, isGone }: UserChange): Command {
  return {
    takes: value ? ["<who>", value] : ["<who>"],
    endsInList: value === ROLES,
    options: plan && ["dry-run"],
    about,
    isChange: true,
    async run(admin, [who = "", given = ""], options, { effects }) {
      const user = await admin.findUser(who);
      const name = emailOf(user) || user.id;
      if (plan && options["dry-run"])
        return dryRun(...plan(await admin.previewUser(user.id), name, given, user));
      await work(admin, user.id, given, user);
      const result = isGone ? { deleted: user } : await admin.findUser(user.id);
      return { result, lines: [`${name} ${outcome(given, effects, user)}.`] };
    },
  };
}

const named = (roles: string[]): string =>
  `the ${roles.length > 1 ? "roles" : "role"} ${roles.join(", ")}`;

/** A role that has a comma in its name can still be taken away. */
const heldIn = (text: string, { grantedRoles }: UserSummary): string[] =>
  grantedRoles.includes(text) ? [text] : rolesIn(text);

export const userCommands: Record<string, Command> = {
  grant: onUser({
    about: "Give a role, or several with commas between them",
    value: ROLES,
    work: (admin, id, text) => admin.grantRole(id, rolesIn(text)),
    outcome: (text) => `has ${named(rolesIn(text))}`,
    plan: (preview, who, text) => [
      `give ${who} ${named(rolesIn(text))}`,
      preview.grantRole(rolesIn(text)),
    ],
  }),
  revoke: onUser({
    about: "Take a granted role away, or several",
    value: ROLES,
    work: (admin, id, text, user) => admin.revokeRole(id, heldIn(text, user)),
    outcome: (text, _effects, user) => `is no longer granted ${named(heldIn(text, user))}`,
    plan: (preview, who, text, user) => [
      `take ${named(heldIn(text, user))} from ${who}`,
      preview.revokeRole(heldIn(text, user)),
    ],
  }),
  disable: onUser({
    about: "End every session, and refuse every sign-in",
    work: (admin, id) => admin.disableUser(id),
    outcome: () => "is disabled",
    plan: (preview, who) => [`disable ${who}`, preview.disable()],
  }),
  enable: onUser({
    about: "Let a disabled user sign in again",
    work: (admin, id) => admin.enableUser(id),
    outcome: () => "can sign in",
  }),
  "sign-out": onUser({
    about: "End every session",
    work: (admin, id) => admin.signOutUser(id),
    outcome: () => "is signed out everywhere",
    plan: (preview, who) => [`sign ${who} out everywhere`, preview.signOut()],
  }),
  "reset-second-factor": onUser({
    about: "Remove the authenticator app and, if something else signs them in, the passkeys",
    work: (admin, id) => admin.resetSecondFactor(id),
    outcome: (_value, effects) =>
      effects.some(({ kind }) => kind === "keepPasskeys")
        ? "has no authenticator app now, and is signed out everywhere"
        : "has no second factor now, and is signed out everywhere",
    plan: (preview, who) => [`reset the second factor of ${who}`, preview.resetSecondFactor()],
  }),
  "revoke-token": onUser({
    about: "Revoke an API token or a connected app, by the id that `show` lists",
    value: "<id>",
    work: (admin, id, tokenId) => admin.revokeApiToken(id, tokenId),
    outcome: () => "no longer has that token or app",
    plan: (preview, who, tokenId) => [
      `revoke that token or app of ${who}`,
      preview.revokeApiToken(tokenId),
    ],
  }),
  delete: onUser({
    about: "Remove the user and their data, for good",
    work: (admin, id) => admin.deleteUser(id),
    outcome: () => "is deleted",
    plan: (preview, who) => [`delete ${who}`, preview.delete()],
    isGone: true,
  }),
  release: onUser({
    about: "Take an email address from a user for good, since it has passed to someone else",
    value: "<email>",
    work: (admin, id, email) => admin.releaseAddressOf(id, email),
    outcome: (email) => `no longer has ${email} as a verified address`,
    plan: (preview, who, email) => [
      `take the address ${email} from ${who}`,
      preview.release(email),
    ],
  }),
};
