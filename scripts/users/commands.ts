import { USER_FILTERS } from "../../lib/accounts/user-list";
import type { Admin } from "../../lib/admin/admin";
import { rolesIn } from "../../lib/changes/account-edits";
import type { Effect } from "../../lib/changes/effects";
import type { ApiToken } from "../../lib/features/api-tokens/records";
import { listOfRoles } from "../../lib/features/organizations/roles";
import { english } from "../../lib/messages/translator";
import type { App } from "../../lib/runtime/app";
import { operationCommands } from "./operations";
import { organizationCommands } from "./organizations";
import { emailOf, type Output, table, when } from "./output";
import type { Progress } from "./progress";
import { ssoCommands } from "./sso";
import { transferCommands } from "./transfer";
import { userCommands } from "./user-changes";

export interface Options {
  search?: string;
  after?: string;
  filter?: string;
  role?: string[];
  days?: string;
  name?: string;
  "dry-run"?: boolean;
  tokens?: boolean;
  verified?: boolean;
  "verified-by"?: string[];
  "emailed-codes"?: boolean;
  provider?: string[];
  accounts?: string;
  issuer?: string;
  "client-id"?: string;
  "client-secret"?: string;
  "recheck-seconds"?: string;
  metadata?: string;
  "open-registration"?: boolean;
  off?: boolean;
  remove?: boolean;
}

interface Context {
  app: App;
  progress: Progress;
  /** Who runs it, for the admin log. */
  actor: string;
  /** What has followed from its changes so far. */
  effects: Effect[];
  /** Steps that get a moment after Ctrl+C. */
  beforeStop: (() => Promise<unknown>)[];
}

export interface Command {
  takes: string[];
  /** Its last argument is a list with commas. */
  endsInList?: boolean;
  options?: (keyof Options)[];
  about: string;
  /** Whether it changes the store, so that its output says what has followed. */
  isChange?: boolean;
  /** Any other command takes a missing SQLite file for a wrong DATABASE_URL. */
  createsStore?: boolean;
  /** What to say after Ctrl+C, for one that takes a while. */
  interrupted?: string;
  run(admin: Admin, args: string[], options: Options, context: Context): Promise<Output>;
}

const ACTIVITY_SHOWN = 10;

function stateOf({ refusal, isOver }: ApiToken): string {
  if (!refusal) return "";
  if (refusal === "expired") return "expired";
  return `${isOver ? "ended" : "suspended"}: ${english(`tokens.refusal.${refusal}`)}`;
}

const useOf = ({ lastUsedAt }: ApiToken): string =>
  lastUsedAt ? `last used ${when(lastUsedAt)}` : "never used";

const since = (time?: number): string => (time === undefined ? "None" : `Since ${when(time)}`);

const DELIVERIES = {
  sent: "The invitation was sent by email.",
  failed: "Its email could not be sent. Tell them yourself, or invite them again.",
  off: "No email was sent, so tell them yourself. These settings name no mail server, and only the app reaches the demo mailbox.",
};

export const commands: Record<string, Command> = {
  list: {
    takes: [],
    options: ["search", "filter", "after"],
    about: "The users, newest first",
    async run(admin, _args, { filter, ...query }) {
      const only = USER_FILTERS.find((one) => one === filter);
      if (filter !== undefined && !only)
        throw new Error(`--filter takes ${USER_FILTERS.join(" or ")}.`);
      const result = await admin.listUsers({ ...query, only });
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
      const organizations = result.organizations?.map(({ slug, roles }) => [
        slug,
        listOfRoles(roles),
      ]);
      const tokens = result.apiTokens?.map((token) => [
        token.id,
        token.name,
        useOf(token),
        stateOf(token),
      ]);
      const apps = result.connectedApps?.map((grant) => [
        grant.id,
        grant.name,
        // Any client but a declared one has chosen its own name.
        grant.client?.kind === "declared" ? "declared" : (grant.client?.host ?? "registered"),
        grant.organization?.slug ?? "",
        grant.scopes.join(" "),
        useOf(grant),
        stateOf(grant),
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
            one.isUsable ? "" : "cannot sign in",
          ]),
        ),
        ...(organizations ? section("Organizations", organizations) : []),
        ...(tokens ? section("API tokens", tokens) : []),
        ...(apps ? section("Connected apps", apps) : []),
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
            .map((one) => [when(one.at), one.name, one.provider ?? "", one.code ?? ""]),
        ),
      ];
      return { result, lines };
    },
  },

  ...userCommands,

  invite: {
    takes: ["<email>"],
    options: ["role", "days"],
    about: "Let this email address register, even while registration is closed",
    isChange: true,
    async run(admin, [email = ""], { role: roles, days }) {
      const result = await admin.invite(email, {
        roles: roles?.flatMap(rolesIn),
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
    isChange: true,
    async run(admin, [email = ""]) {
      await admin.withdrawInvitation(email);
      return { result: { withdrawn: email }, lines: [`The invitation for ${email} is withdrawn.`] };
    },
  },

  ...organizationCommands,
  ...ssoCommands,
  ...operationCommands,
  ...transferCommands,
};
