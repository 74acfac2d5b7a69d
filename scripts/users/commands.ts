import type { Admin } from "../../lib/admin/admin";
import type { UserSummary } from "../../lib/admin/directory";
import type { App } from "../../lib/runtime/app";
import { organizationCommands } from "./organizations";
import { type Output, table, when } from "./output";
import type { Progress } from "./progress";
import { transferCommands } from "./transfer";

export interface Options {
  search?: string;
  after?: string;
  role?: string[];
  days?: string;
  name?: string;
  "dry-run"?: boolean;
  verified?: boolean;
  provider?: string[];
  accounts?: string;
}

export interface Command {
  takes: string[];
  options?: (keyof Options)[];
  about: string;
  /** What to say after Ctrl+C, for one that takes a while. */
  interrupted?: string;
  run(
    admin: Admin,
    args: string[],
    options: Options,
    context: { app: App; progress: Progress },
  ): Promise<Output>;
}

const ACTIVITY_SHOWN = 10;

const emailOf = ({ email, emailVerified }: UserSummary): string =>
  email ? `${email}${emailVerified ? "" : " (not verified)"}` : "";

const since = (time?: number): string => (time === undefined ? "None" : `Since ${when(time)}`);

/** A command that changes one user. Its result is that user afterwards. */
function onUser(
  about: string,
  outcome: (value: string) => string,
  work: (admin: Admin, id: string, value: string) => Promise<void>,
  { takes = ["<who>"], isGone = false } = {},
): Command {
  return {
    takes,
    about,
    async run(admin, [who = "", value = ""]) {
      const user = await admin.findUser(who);
      await work(admin, user.id, value);
      const result = isGone ? { deleted: user } : await admin.findUser(user.id);
      return { result, lines: [`${emailOf(user) || user.id} ${outcome(value)}.`] };
    },
  };
}

const WITH_ROLE = { takes: ["<who>", "<role>"] };

const DELIVERIES = {
  sent: "The invitation was sent by email.",
  failed: "Its email could not be sent. Tell them yourself, or invite them again.",
  off: "No email was sent, so tell them yourself. These settings name no mail server, and only the app reaches the demo mailbox.",
};

export const commands: Record<string, Command> = {
  list: {
    takes: [],
    options: ["search", "after"],
    about: "The users, newest first",
    async run(admin, _args, options) {
      const result = await admin.listUsers(options);
      const rows = result.items.map((user) => [
        user.id,
        user.name ?? "",
        emailOf(user),
        [...new Set([...user.grantedRoles, ...user.providerRoles])].join(", "),
        when(user.createdAt),
        user.disabledAt ? "disabled" : "",
      ]);
      const lines =
        rows.length > 0
          ? table([["ID", "NAME", "EMAIL", "ROLES", "REGISTERED", ""], ...rows])
          : ["No users."];
      if (result.next) lines.push(`For the next page, add: --after ${result.next}`);
      else if (result.isPartial)
        lines.push("More users match than this search lists. Make it narrower.");
      return { result, lines };
    },
  },

  show: {
    takes: ["<who>"],
    about: "One user, with identities, sessions and activity",
    async run(admin, [who = ""]) {
      const result = await admin.readUser(who);
      const { user, identities, sessions, activity, password, secondFactor } = result;
      const organizations = result.organizations?.map(({ slug, role }) => [slug, role]);
      const tokens = result.apiTokens?.map(({ id, name, lastUsedAt }) => [
        id,
        name,
        lastUsedAt ? `last used ${when(lastUsedAt)}` : "never used",
      ]);
      const section = (title: string, rows: string[][]): string[] => [
        "",
        title,
        ...table(rows.length > 0 ? rows : [["None"]], "  "),
      ];
      const lines = [
        ...table([
          ["Id", user.id],
          ["Name", user.name ?? ""],
          ["Email", emailOf(user)],
          ["Granted roles", user.grantedRoles.join(", ")],
          ["Provider roles", user.providerRoles.join(", ")],
          ["Registered", when(user.createdAt)],
          ["Status", user.disabledAt ? `Disabled since ${when(user.disabledAt)}` : "Enabled"],
          ...(password ? [["Password", since(password.setAt)]] : []),
          ...(secondFactor ? [["Authenticator", since(secondFactor.enrolledAt)]] : []),
        ]),
        ...section(
          "Identities",
          identities.map((one) => [
            one.provider,
            one.subject,
            one.claims.email ?? "",
            `last used ${when(one.lastUsedAt)}`,
          ]),
        ),
        ...(organizations ? section("Organizations", organizations) : []),
        ...(tokens ? section("API tokens", tokens) : []),
        ...section(
          "Sessions",
          sessions.map((one) => [
            one.provider,
            one.browser ?? "",
            one.system ?? "",
            `last seen ${when(one.lastSeenAt)}`,
          ]),
        ),
        ...section(
          "Recent activity",
          activity
            .slice(0, ACTIVITY_SHOWN)
            .map((one) => [
              when(one.at),
              one.event ?? one.kind,
              one.provider ?? "",
              one.code ?? "",
            ]),
        ),
      ];
      return { result, lines };
    },
  },

  grant: onUser(
    "Give a role",
    (role) => `has the role ${role}`,
    (admin, id, role) => admin.grantRole(id, role),
    WITH_ROLE,
  ),
  revoke: onUser(
    "Take a granted role away",
    (role) => `is no longer granted the role ${role}`,
    (admin, id, role) => admin.revokeRole(id, role),
    WITH_ROLE,
  ),
  disable: onUser(
    "End every session, and refuse every sign-in",
    () => "is disabled",
    (admin, id) => admin.disableUser(id),
  ),
  enable: onUser(
    "Let a disabled user sign in again",
    () => "can sign in",
    (admin, id) => admin.enableUser(id),
  ),
  "sign-out": onUser(
    "End every session",
    () => "is signed out everywhere",
    (admin, id) => admin.signOutUser(id),
  ),
  "reset-second-factor": onUser(
    "Remove the authenticator app, recovery codes and passkeys, and end every session",
    () => "has no second factor now, and is signed out everywhere",
    (admin, id) => admin.resetSecondFactor(id),
  ),
  "revoke-token": onUser(
    "Revoke an API token, by the id that `show` lists",
    () => "no longer has that token",
    (admin, id, tokenId) => admin.revokeApiToken(id, tokenId),
    { takes: ["<who>", "<id>"] },
  ),
  delete: onUser(
    "Remove the user and their data, for good",
    () => "is deleted",
    (admin, id) => admin.deleteUser(id),
    { isGone: true },
  ),

  release: onUser(
    "Take an email address from a user for good, since it has passed to someone else",
    (email) => `no longer has ${email} as a verified address`,
    (admin, id, email) => admin.releaseAddressOf(id, email),
    { takes: ["<who>", "<email>"] },
  ),

  invite: {
    takes: ["<email>"],
    options: ["role", "days"],
    about: "Let this email address register, even while registration is closed",
    async run(admin, [email = ""], { role: roles, days }) {
      const result = await admin.invite(email, {
        roles,
        days: days === undefined ? undefined : Number(days),
      });
      const withRoles =
        result.roles.length > 0 ? `, and gets the roles: ${result.roles.join(", ")}` : "";
      return {
        result,
        lines: [
          `${result.email} can register until ${when(result.expiresAt)}${withRoles}.`,
          DELIVERIES[result.mail],
        ],
      };
    },
  },

  withdraw: {
    takes: ["<email>"],
    about: "Withdraw an invitation",
    async run(admin, [email = ""]) {
      await admin.withdrawInvitation(email);
      return { result: { withdrawn: email }, lines: [`The invitation for ${email} is withdrawn.`] };
    },
  },

  ...organizationCommands,
  ...transferCommands,
};
