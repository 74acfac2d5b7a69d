// What a step has taken away, found by comparing the model before and after it.
import { connectionOf, provenDomains } from "./connections";
import { identityBehind, suspensionOf } from "./grants";
import { isPasskey } from "./methods";
import {
  type Account,
  type Grant,
  isLive,
  type Model,
  type Organization,
  type Session,
  type Token,
} from "./model";
import { isGrant, titleOf } from "./oauth-model";

export interface Effect {
  kind: string;
  count: number;
  names: string[];
}

export function holdingsOf(model: Model) {
  const { accounts, organizations } = model;
  const tokens = model.tokens.filter(isLive);
  return {
    sessions: model.sessions.filter(isLive),
    identities: model.identities,
    passwords: accounts.flatMap(({ password }) => password ?? []),
    apps: accounts.flatMap(({ app }) => app ?? []),
    tokens,
    workingTokens: tokens.filter((token) => !suspensionOf(model, token)),
    invitations: [model, ...organizations].flatMap(({ invitations }) => invitations),
    organizations,
    members: new Map(organizations.map((one) => [one, [...one.members.keys()]])),
    connected: new Map(organizations.map((one) => [one, one.connection ? provenDomains(one) : []])),
  };
}
export type Holdings = ReturnType<typeof holdingsOf>;

/** Of a change to this account or organization, leaving out what was `asked` for itself. */
export function effectsSince(
  before: Holdings,
  model: Model,
  subject: Account | Organization,
  asked: unknown[],
): Effect[] {
  const after = holdingsOf(model);
  // What goes with an organization's connection is announced by its domains, and is not counted.
  const isUncounted = (grant: Grant & { organization?: Organization }) =>
    connectionOf(model, identityBehind(grant)?.method)?.organization.isDeleted &&
    ![grant.account, grant.organization].includes(subject);
  const uncounted = [...before.sessions, ...before.tokens].filter(isUncounted);
  const lost = (kind: keyof Omit<Holdings, "members" | "connected">) =>
    [...before[kind]].filter((one) => ![...after[kind], ...asked, ...uncounted].includes(one));
  const counted = (kind: string, all: unknown[]) => ({ kind, count: all.length, names: [] });
  const named = (kind: string, all) => ({
    ...counted(kind, all),
    names: all.map(titleOf),
  });
  const [ended, stopped] = [lost("tokens"), lost("workingTokens").filter(isLive)];
  const isPersonal = (token: Token) => !isGrant(token);
  // An admin's views of other people are those people's devices.
  const devices = before.sessions.filter((one) => !one.impersonator || one.account === subject);
  const effects = [
    counted(
      "signOut",
      lost("sessions").filter((one) => devices.includes(one as Session)),
    ),
    counted("endInvitations", lost("invitations")),
  ];

  if ("members" in subject) {
    const domains = subject.isDeleted ? before.connected.get(subject) : [];
    effects.push(
      { ...counted("endSsoSignIns", domains), names: domains },
      counted("endOrganizationTokens", ended.filter(isPersonal)),
      counted("stopOrganizationTokens", stopped.filter(isPersonal)),
      counted("endOrganizationApps", ended.filter(isGrant)),
      counted("stopOrganizationApps", stopped.filter(isGrant)),
      counted("removeMembers", subject.isDeleted ? before.members.get(subject) : []),
    );
  } else {
    const left = after.organizations.filter(
      (one) => before.members.get(one)?.includes(subject) && !one.members.has(subject),
    );
    // A deleted account's own methods go without saying.
    const own = (kind: "identities" | "passwords" | "apps") =>
      subject.isDeleted ? [] : lost(kind);
    effects.push(
      named("endTokens", ended.filter(isPersonal)),
      named("stopTokens", stopped.filter(isPersonal)),
      named("endApps", ended.filter(isGrant)),
      named("stopApps", stopped.filter(isGrant)),
      named("deleteOrganizations", lost("organizations")),
      named("leaveOrganizations", left),
      counted("removePasskeys", own("identities").filter(isPasskey)),
      counted(
        "unlink",
        own("identities").filter((one) => !isPasskey(one)),
      ),
      counted("removePassword", own("passwords")),
      counted("removeAuthenticator", own("apps")),
    );
  }
  return effects.filter(({ count }) => count > 0);
}
