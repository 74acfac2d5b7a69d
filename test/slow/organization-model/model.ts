// The rules for organizations and tokens once more, in memory and by people's names.
import { SEATS, type Step, TOKEN_DAYS, WAIT_DAYS } from "./world";

const INVITATION_DAYS = 7;
const RANKS = { owner: 2, admin: 1 };
const rankOf = (role: string): number => RANKS[role] ?? 0;

interface Organization {
  members: Record<string, string>;
  invitations: Record<string, { role: string; sender: string; lastDay: number }>;
}

class Refusal extends Error {}

function refuseIf(isSo: unknown, code: string) {
  if (isSo) throw new Refusal(code);
}

export class Model {
  private readonly organizations: Record<string, Organization> = {};
  private readonly disabled = new Set<string>();
  private tokens: { nth: number; person: string; slug?: string; lastDay: number }[] = [];
  private issued = 0;
  private day = 0;

  /** Returns "ok", or the refusal's code. */
  perform(step: Step): string {
    try {
      this[step.action](step);
      return "ok";
    } catch (error) {
      if (error instanceof Refusal) return error.message;
      throw error;
    }
  }

  state() {
    const mapValues = (object, change) =>
      Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));
    return {
      organizations: mapValues(this.organizations, ({ members, invitations }) => ({
        members,
        invitations: mapValues(invitations, ({ role, sender }) => ({ role, sender })),
      })),
      disabled: [...this.disabled].sort(),
      tokens: this.tokens
        .filter(({ person }) => !this.disabled.has(person))
        .map(({ nth, person, slug }) => ({
          nth,
          person,
          slug,
          role: this.organizations[slug]?.members[person],
        })),
    };
  }

  create({ slug, actor }: Step) {
    refuseIf(this.organizations[slug], "slug_taken");
    this.requireSession(actor);
    this.organizations[slug] = { members: { [actor]: "owner" }, invitations: {} };
  }

  destroy(step: Step) {
    this.manage(step, "owner");
    this.dropOrganization(step.slug);
  }

  invite(step: Step) {
    const { actor, target, role } = step;
    const { members, invitations, requireAbove } = this.manage(step);
    requireAbove(role);
    refuseIf(members[target], "already_member");
    requireAbove(invitations[target]?.role);
    invitations[target] = { role, sender: actor, lastDay: this.day + INVITATION_DAYS };
  }

  withdraw(step: Step) {
    const { invitations, requireAbove } = this.manage(step);
    refuseIf(!invitations[step.target], "invitation_ended");
    requireAbove(invitations[step.target].role);
    delete invitations[step.target];
  }

  accept(step: Step) {
    const { role } = this.ownInvitation(step);
    this.requireSeat(step.slug);
    this.requireSession(step.actor);
    this.admit(step.slug, step.actor, role);
  }

  decline(step: Step) {
    this.requireSession(step.actor);
    this.ownInvitation(step);
    delete this.organizations[step.slug].invitations[step.actor];
  }

  add({ slug, target }: Step) {
    refuseIf(this.find(slug).members[target], "already_member");
    this.requireSeat(slug);
    refuseIf(this.disabled.has(target), "account_disabled");
    this.admit(slug, target, "member");
  }

  changeRole(step: Step) {
    const { slug, target, role } = step;
    const { members, requireAbove } = this.manage(step);
    refuseIf(!members[target], "member_unknown");
    requireAbove(members[target]);
    requireAbove(role);
    refuseIf(role !== "owner" && this.isLastOwner(slug, target), "last_owner");
    this.setRole(slug, target, role);
  }

  handOver(step: Step) {
    const { slug, actor, target } = step;
    const { members } = this.manage(step, "owner");
    refuseIf(!members[target] || target === actor || this.disabled.has(target), "member_unknown");
    this.setRole(slug, target, "owner");
    this.setRole(slug, actor, "admin");
  }

  remove(step: Step) {
    const { members, requireAbove } = this.manage(step);
    requireAbove(members[step.target]);
    this.endMembership(step.slug, step.target);
  }

  leave({ slug, actor }: Step) {
    this.requireSession(actor);
    this.endMembership(slug, actor);
  }

  disable({ target }: Step) {
    this.disabled.add(target);
    this.endInvitations(({ sender }) => sender === target);
  }

  enable({ target }: Step) {
    this.disabled.delete(target);
  }

  deleteUser({ actor, pick }: Step) {
    const slugs = Object.keys(this.organizations).filter((slug) => this.find(slug).members[actor]);
    const isAlone = (slug: string) => Object.keys(this.find(slug).members).length === 1;
    refuseIf(
      slugs.some((slug) => !isAlone(slug) && this.isLastOwner(slug, actor)),
      "sole_owner",
    );
    if (pick % 2) this.requireSession(actor);
    for (const slug of slugs) {
      if (isAlone(slug)) this.dropOrganization(slug);
      else this.endMembership(slug, actor);
    }
    this.endTokens(({ person }) => person === actor);
    this.disabled.delete(actor);
  }

  issue({ slug: chosen, actor, pick }: Step) {
    const slug = pick % 3 ? chosen : undefined;
    this.requireSession(actor);
    refuseIf(slug && !this.find(slug).members[actor], "organization_unknown");
    this.tokens.push({ nth: this.issued++, person: actor, slug, lastDay: this.day + TOKEN_DAYS });
  }

  revoke({ actor, token }: Step) {
    this.requireSession(actor);
    const isOwn = this.tokens.some(({ nth, person }) => nth === token && person === actor);
    refuseIf(!isOwn, "api_token_unknown");
    this.endTokens(({ nth }) => nth === token);
  }

  wait() {
    this.day += WAIT_DAYS;
    this.endInvitations(({ lastDay }) => lastDay <= this.day);
    this.endTokens(({ lastDay }) => lastDay <= this.day);
  }

  private find(slug: string): Organization {
    refuseIf(!this.organizations[slug], "organization_unknown");
    return this.organizations[slug];
  }

  private requireSession(person: string) {
    refuseIf(this.disabled.has(person), "unauthenticated");
  }

  private requireSeat(slug: string) {
    refuseIf(Object.keys(this.find(slug).members).length >= SEATS, "join_refused");
  }

  private manage({ slug, actor }: Step, least = "admin") {
    this.requireSession(actor);
    const own = this.find(slug).members[actor];
    refuseIf(!own, "organization_unknown");
    refuseIf(rankOf(own) < rankOf(least), "role_lost");
    const requireAbove = (role: string) => refuseIf(rankOf(role) > rankOf(own), "role_too_high");
    return { ...this.find(slug), requireAbove };
  }

  private ownInvitation({ slug, actor, target }: Step) {
    const invitation = this.organizations[slug]?.invitations[target];
    refuseIf(!invitation, "invitation_ended");
    refuseIf(actor !== target, "invitation_not_yours");
    return invitation;
  }

  private isLastOwner(slug: string, person: string): boolean {
    const { members } = this.find(slug);
    const canStandIn = (other: string) =>
      other !== person && members[other] === "owner" && !this.disabled.has(other);
    return members[person] === "owner" && !Object.keys(members).some(canStandIn);
  }

  private admit(slug: string, person: string, role: string) {
    this.find(slug).members[person] = role;
    delete this.find(slug).invitations[person];
  }

  private setRole(slug: string, person: string, role: string) {
    this.find(slug).members[person] = role;
    const isBeyond = (given: string) => rankOf(role) < Math.max(RANKS.admin, rankOf(given));
    this.endInvitations((one) => one.sender === person && isBeyond(one.role), [slug]);
  }

  private endMembership(slug: string, person: string) {
    refuseIf(!this.find(slug).members[person], "member_unknown");
    refuseIf(this.isLastOwner(slug, person), "last_owner");
    delete this.find(slug).members[person];
    this.endInvitations(({ sender }) => sender === person, [slug]);
    this.endTokens((token) => token.person === person && token.slug === slug);
  }

  private dropOrganization(slug: string) {
    delete this.organizations[slug];
    this.endTokens((token) => token.slug === slug);
  }

  private endInvitations(isEnding, slugs = Object.keys(this.organizations)) {
    for (const { invitations } of slugs.map((slug) => this.find(slug)))
      for (const person in invitations)
        if (isEnding(invitations[person])) delete invitations[person];
  }

  private endTokens(isEnding) {
    this.tokens = this.tokens.filter((token) => !isEnding(token));
  }
}
