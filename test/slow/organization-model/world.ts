// The real side: two instances on one store, and people who are known by name.
import { Admin } from "../../../lib/admin/admin";
import { createToken, revokeToken } from "../../../lib/features/api-tokens/manage";
import { verifyToken } from "../../../lib/features/api-tokens/verify";
import { agentOf } from "../../../lib/features/organizations/change";
import { invite, withdrawInvitation } from "../../../lib/features/organizations/invite";
import {
  createOrganization,
  deleteOrganization,
} from "../../../lib/features/organizations/lifecycle";
import {
  changeRole,
  handOver,
  leave,
  removeMember,
} from "../../../lib/features/organizations/members";
import { acceptInvitation, declineInvitation } from "../../../lib/features/organizations/received";
import { english } from "../../../lib/messages/translator";
import { deleteAccount } from "../../../lib/my-account/manage-account";
import { AuthError } from "../../../lib/protocol/errors";
import { actorFor, rowsOf } from "../../support/accounts";
import { type Dialect, startApp } from "../../support/test-app";

export const PEOPLE = ["ada", "ben", "cam", "dev", "eli", "fay"];
export const SLUGS = ["red", "blue"];
export const ROLES = ["owner", "admin", "member", "billing"];
export const SEATS = 4;
export const TOKEN_DAYS = 30;
export const WAIT_DAYS = 4;
const DAY = 86_400;

export interface Step {
  action: string;
  slug: string;
  actor: string;
  target: string;
  role: string;
  pick: number;
  /** Which token is meant, as its place among all that were issued. */
  token?: number;
}

export async function startWorld(dialect: Dialect) {
  /** Each organization's members, as an app would count them from its hooks alone. */
  const counts = new Map<string, number>();
  const count =
    (by: number) =>
    ({ organization: { id } }) =>
      void counts.set(id, (counts.get(id) ?? 0) + by);
  const hooks = {
    beforeJoin: ({ members }) => members < SEATS,
    onJoin: count(1),
    onLeave: count(-1),
  };
  const config = { hooks, organizations: { roles: ["billing"] } };
  const features = { AUTH_ORGANIZATIONS: "true", AUTH_API_TOKENS: "true" };
  const site = await startApp({ dialect, config, env: features });
  const sites = [site, await startApp({ config, env: site.env, clock: site.clock })];

  const sessions = {};
  const issued = [];
  let [rows, state] = [undefined, undefined];
  const addressOf = (person: string) => `${person}@example.com`;
  const nameOf = (userId: string) => rows.users.find(({ id }) => id === userId).name;

  /** Signs in everyone who can, which registers a deleted person anew, and reads the store. */
  async function settle() {
    const isSignedIn = new Set((await rowsOf(site, "sessions")).map(({ id }) => id));
    const barred = (await rowsOf(site, "users")).filter((user) => user.foyer_disabled_at);
    const disabled = barred.map(({ name }) => name).sort();
    for (const name of PEOPLE) {
      if (disabled.includes(name) || isSignedIn.has(sessions[name]?.id)) continue;
      const browser = await site.signInAs({ subject: name, name, email: addressOf(name) });
      sessions[name] = (await actorFor(site, browser)).session;
    }
    rows = {
      users: await rowsOf(site, "users"),
      organizations: await rowsOf(site, "foyer_organizations"),
      members: await rowsOf(site, "foyer_members"),
      invitations: await rowsOf(site, "foyer_member_invitations"),
    };
    const organizations = Object.fromEntries(
      rows.organizations.map((row) => [row.slug, describe(row.id)]),
    );
    state = { organizations, disabled, tokens: await workingTokens() };
    return state;
  }

  function describe(id: string) {
    const own = (table) => table.filter((row) => row.organization_id === id);
    const open = own(rows.invitations).filter((row) => row.expires_at > site.clock.now());
    return {
      members: Object.fromEntries(own(rows.members).map((row) => [nameOf(row.user_id), row.role])),
      invitations: Object.fromEntries(
        open.map(({ email, role, sender_id }) => [
          email.slice(0, 3),
          { role, sender: nameOf(sender_id) },
        ]),
      ),
    };
  }

  /** Tries every token that is still stored. */
  async function workingTokens() {
    const stored = await rowsOf(site, "foyer_api_tokens");
    const working = [];
    for (const [nth, token] of issued.entries()) {
      token.id ??= stored.find(({ name }) => name === token.name)?.id ?? "gone";
      if (!stored.some(({ id }) => id === token.id)) continue;
      const caller = await verifyToken(site.app, token.secret);
      if (typeof caller !== "string")
        working.push({
          nth,
          person: caller.user.name,
          slug: caller.organization?.slug,
          role: caller.role,
        });
    }
    return working;
  }

  /** Blind steps are nearly all refused, so most get people for whom they may work. */
  function aim(step: Step): Step {
    const { action, slug, pick } = step;
    const one = (list, nth = pick) => list[nth % list.length];
    const token = one(state.tokens);
    if (pick % 5 === 0) return { ...step, token: token?.nth };
    const { members = {}, invitations = {} } = state.organizations[slug] ?? {};
    const inside = PEOPLE.filter((person) => members[person]);
    const owners = inside.filter((person) => members[person] === "owner");
    const actor = one(pick % 5 < 3 ? inside : owners) ?? step.actor;
    const invited = one(PEOPLE.filter((person) => invitations[person])) ?? step.target;
    if (action === "revoke") return { ...step, actor: token?.person ?? actor, token: token?.nth };
    if (action === "enable" || (action === "add" && pick % 2))
      return { ...step, target: one(state.disabled) ?? step.target };
    if (action === "accept" || action === "decline")
      return { ...step, actor: pick % 5 === 1 ? step.actor : invited, target: invited };
    if (action === "withdraw") return { ...step, actor, target: invited };
    if (action === "invite" || action === "add") return { ...step, actor };
    return { ...step, actor, target: one(inside, pick >> 3) ?? step.target };
  }

  const idOf = (slug: string) => rows.organizations.find((row) => row.slug === slug)?.id ?? "none";

  /** Resolves to "ok", or to the refusal's code. Its ids are as old as the last `settle`, like a page's. */
  async function perform(
    { action, slug, actor: person, target, role, pick, token }: Step,
    instance = 0,
  ) {
    const { app } = sites[instance];
    const actor = { app, session: sessions[person], userAgent: "" };
    const [agent, admin] = [agentOf(actor), new Admin(app, "a job")];
    const [id, userId, address] = [idOf(slug), sessions[target].user.id, addressOf(target)];
    const invitation =
      rows.invitations.find(
        (row) => row.organization_id === id && row.email === address && row.expires_at > app.now(),
      )?.id ?? "none";

    const actions = {
      create: () =>
        createOrganization(agent, { name: crypto.randomUUID(), slug }, actor.session.user.id),
      destroy: () => deleteOrganization(agent, id),
      invite: () => invite(agent, id, { address, role }, english),
      withdraw: () => withdrawInvitation(agent, id, invitation),
      accept: () => acceptInvitation(agent, invitation),
      decline: () => declineInvitation(agent, invitation),
      add: () => admin.organizations.addMember(id, userId),
      changeRole: () => changeRole(agent, id, userId, role),
      handOver: () => handOver(agent, id, userId),
      remove: () => removeMember(agent, id, userId),
      leave: () => leave(agent, id),
      disable: () => admin.disableUser(userId),
      enable: () => admin.enableUser(userId),
      deleteUser: () =>
        pick % 2 ? deleteAccount(actor) : admin.deleteUser(sessions[person].user.id),
      async issue() {
        const asked = { name: crypto.randomUUID(), days: TOKEN_DAYS, scopes: [], nonce: "" };
        const secret = await createToken(actor, {
          ...asked,
          organizationId: pick % 3 ? id : undefined,
        });
        issued.push({ name: asked.name, secret });
      },
      revoke: () => revokeToken(actor, issued[token]?.id ?? "none"),
      async wait() {
        site.clock.advance(WAIT_DAYS * DAY);
        // So that everyone signs in again, and may make any change.
        await (await site.db()).deleteFrom("sessions").execute();
        for (const session of Object.values<{ signedInAt: number }>(sessions))
          session.signedInAt = app.now();
      },
    };
    // Or the limits on sending would refuse much of a long run.
    if (action === "invite") await (await site.db()).deleteFrom("foyer_rate_limits").execute();
    try {
      await actions[action]();
      return "ok";
    } catch (error) {
      return error instanceof AuthError ? error.code : String(error);
    }
  }

  await settle();
  return { aim, perform, settle, announced: (slug: string) => counts.get(idOf(slug)) ?? 0 };
}
