// Who may have a token, and what becomes of tokens when an account or an organization changes.
import { isDeepStrictEqual } from "node:util";
import { judge } from "../../access/judge";
import type { Identity } from "../../accounts/identities";
import type { AccountChange } from "../../changes/account";
import { review } from "../../changes/grants";
import type { AccessRules, RuledLinks } from "../../methods/method";
import { bannedByProvider, outsideAllowedDomains } from "../../methods/rules";
import type { ErrorCode } from "../../protocol/error-codes";
import { requirementsOf } from "../organizations/records";
import { type OrganizationChange, roleIn } from "../organizations/state";
import type { FoundToken } from "./lookup";
import type { TokenGrant } from "./records";

/** Like a passkey, a token gets around the provider, and has no email address of its own. */
export function tokenRestriction(rules: AccessRules, links: RuledLinks): ErrorCode | undefined {
  return (
    bannedByProvider(rules, "token", links) ??
    outsideAllowedDomains(rules, ...links.identities.map(({ claims }) => claims))
  );
}

export function tokensFollowTheirProof(change: AccountChange): void {
  const { state, events } = change;
  const isTold = ({ id }: TokenGrant): boolean =>
    events.some(
      (event) =>
        (event.kind === "api_token_stopped" || event.kind === "app_stopped") &&
        event.token.id === id,
    );
  const amended = (token: TokenGrant): TokenGrant => {
    events.push({ kind: "api_token_amended", token });
    return token;
  };

  state.tokens = review(change, ({ tokens }) => tokens).flatMap((one) => {
    const { was, is, isOver, hasLostFactor } = one;
    let token = one.grant;
    // An expired personal one stays listed for a while, so that its user can see why it stopped.
    if (is.refusal === "expired" && !token.client) return token;
    if (isOver) {
      const ended = token.client ? "app_ended" : "api_token_ended";
      events.push({ kind: was?.isOver ? "api_token_lapsed" : ended, token });
      return [];
    }
    if (hasLostFactor) token = amended({ ...token, secondFactor: null, factorIdentityId: null });
    const { refusedAt } = state.identities.find(({ id }) => id === token.identityId) ?? {};
    if (refusedAt !== undefined && refusedAt > (token.refusedAt ?? 0))
      token = amended({ ...token, refusedAt });
    if (is.refusal && !was?.refusal && !isTold(token))
      events.push({ kind: token.client ? "app_stopped" : "api_token_stopped", token });
    return token;
  });
}

export function handOverTokens(
  { state, events }: AccountChange,
  old: Identity,
  heir: Identity,
): void {
  state.tokens = state.tokens.map((one) => {
    if (one.identityId !== old.id) return one;
    const token = { ...one, identityId: heir.id, provider: heir.provider };
    events.push({ kind: "api_token_handed_over", id: token.id, identityId: heir.id });
    return token;
  });
}

/** An organization may have thousands, so only those that the change bears on are judged. */
export function tokensFollowTheirOrganization(change: OrganizationChange): void {
  const { app, now, before, state, events } = change;
  const take = (matches: (token: FoundToken) => boolean): FoundToken[] => {
    const taken = new Set(state.tokens.filter(matches));
    state.tokens = state.tokens.filter((token) => !taken.has(token));
    return [...taken];
  };
  const tell = (what: "ended" | "stopped", found: FoundToken[]): void => {
    const { id } = before.organization;
    const apps = found.filter(({ grant }) => grant.client).length;
    const tokens = found.length - apps;
    if (tokens > 0) events.push({ kind: `organization_tokens_${what}`, id, count: tokens });
    if (apps > 0) events.push({ kind: `organization_apps_${what}`, id, count: apps });
  };

  const gone = state.people.flatMap(({ id, role }) => (!role && roleIn(before, id) ? id : []));
  if (state.isDeleted || gone.length > 0) {
    const ended = take(({ row }) => state.isDeleted ?? gone.includes(row.user_id));
    tell(
      "ended",
      ended.filter(({ grant, holder }) => !judge(app, grant, holder, now).isOver),
    );
  }

  const requirements = requirementsOf(state.organization);
  if (isDeepStrictEqual(requirements, requirementsOf(before.organization))) return;
  const stopped = take(
    ({ grant, holder }) =>
      !judge(app, grant, holder, now).refusal &&
      judge(app, { ...grant, requirements }, holder, now).refusal !== undefined,
  );
  tell("stopped", stopped);
}
