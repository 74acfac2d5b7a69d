// The store must hold just the accounts, roles, memberships and invitations that the model allows.

import { expect } from "vitest";
import { isLive, keyOf } from "../rules/model";
import { asRoles, rolesIn } from "../rules/organizations";
import type { World } from "../world/world";
import { customersInModel, customersInStore } from "./customers";

/** Gives each new record the id of the row that its step has added. */
export async function learnIds(world: World) {
  const { model } = world;
  const tables = {
    users: model.accounts,
    identities: model.identities,
    sessions: model.sessions.filter(isLive),
    foyer_api_tokens: model.tokens.filter(isLive),
    foyer_organizations: model.organizations,
    foyer_directory_tokens: model.directoryTokens.filter(isLive),
    foyer_member_invitations: model.organizations.flatMap(({ invitations }) => invitations),
  };
  for (const [table, records] of Object.entries<{ id?: string }[]>(tables)) {
    const record = records.find(({ id }) => !id);
    if (!record) continue;
    const rows = await world.rows(table);
    record.id = rows.find((row) => row.created_at >= model.now)?.id;
    expect(record.id, `the new row in ${table}`).toBeDefined();
  }
  // A session that gains strength gets a new id, which its browser's cookie then has.
  for (const session of model.sessions.filter((one) => one.isRenewed)) {
    const sent = new Headers({ cookie: session.browser.cookieHeader() });
    const id = await world.site.app.sessionCookie.read(sent, model.now);
    expect(id, "the id of a session that has gained strength").not.toBe(session.id);
    Object.assign(session, { id, secret: model.secret, isRenewed: false });
    // These browsers hold a copy of the old cookie.
    for (const waiting of model.waiting)
      if (waiting.replaces === session) waiting.replaces = undefined;
  }
}

const listed = (roles: string[] | string) =>
  `[${(typeof roles === "string" ? JSON.parse(roles) : roles).toSorted()}]`;

/** One sentence for each fact, so that a difference reads well. */
function factsInModel({ model }: World) {
  const facts = [];
  for (const { name, roles, identities, isDisabled, password, app } of model.accounts) {
    facts.push(`${name} is ${isDisabled ? "disabled" : "enabled"}, with ${listed(roles)}`);
    if (password) facts.push(`${name} has a password`);
    if (app) facts.push(`${name} has an app`);
    for (const one of identities)
      facts.push(`${name} has ${keyOf(one)}, with ${listed(one.roles)}`);
  }
  for (const { address, roles } of model.invitations)
    facts.push(`${address} is invited with ${listed(roles)}`);
  for (const organization of model.organizations) {
    const { slug, provider, requires, members, invitations, notes } = organization;
    for (const note of notes) facts.push(`the log of ${slug} has ${note}`);
    facts.push(`${slug} is called ${organization.name}`);
    facts.push(`${slug} is tied to ${provider ?? "nothing"}`);
    if (requires.provider) facts.push(`${slug} requires its provider`);
    if (requires.secondFactor) facts.push(`${slug} requires a second factor`);
    for (const one of members.keys())
      facts.push(`${one.name} is ${rolesIn(organization, one)} of ${slug}`);
    for (const { address, roles, sender } of invitations)
      facts.push(`${sender.name} has invited ${address} to ${slug} as ${roles}`);
  }
  return facts;
}

async function factsInStore(world: World) {
  const { model } = world;
  const facts = [];
  const accountOf = (id: string) => model.accounts.find((account) => account.id === id);
  const name = (id: string) => accountOf(id)?.name ?? "an unknown user";
  const slug = (id: string) => model.organizations.find((one) => one.id === id)?.slug;
  const open = async (table: string) =>
    (await world.rows(table)).filter((row) => row.expires_at > model.now);

  for (const { id, email, foyer_roles, foyer_disabled_at } of await world.rows("users")) {
    const state = foyer_disabled_at ? "disabled" : "enabled";
    facts.push(`${name(id)} is ${state}, with ${listed(foyer_roles)}`);
    // Which identity supplies the profile entitles nobody to anything, so the model takes it as it is.
    if (accountOf(id)) accountOf(id).shownAddress = email;
  }
  for (const { user_id } of await world.rows("foyer_passwords"))
    facts.push(`${name(user_id)} has a password`);
  for (const { user_id } of await world.rows("foyer_authenticators"))
    facts.push(`${name(user_id)} has an app`);
  for (const { id, user_id, provider, subject, roles } of await world.rows("identities")) {
    // What is left of a released address, which nothing signs in as.
    if (subject === id) continue;
    const passkey = provider === "passkey" && model.identities.find((one) => one.id === id);
    const key = keyOf(passkey || { method: provider, subject });
    facts.push(`${name(user_id)} has ${key}, with ${listed(roles)}`);
  }
  for (const { email, roles } of await open("foyer_invitations"))
    facts.push(`${email} is invited with ${listed(roles)}`);
  for (const row of await world.rows("foyer_organizations")) {
    facts.push(`${row.slug} is called ${row.name}`);
    facts.push(`${row.slug} is tied to ${row.provider ?? "nothing"}`);
    if (row.requires_provider) facts.push(`${row.slug} requires its provider`);
    if (row.requires_second_factor) facts.push(`${row.slug} requires a second factor`);
  }
  const held = ({ role, all_roles }) => [...asRoles(role), ...JSON.parse(all_roles).slice(1)];
  for (const row of await world.rows("foyer_members"))
    facts.push(`${name(row.user_id)} is ${held(row)} of ${slug(row.organization_id)}`);
  for (const row of await open("foyer_member_invitations"))
    facts.push(
      `${name(row.sender_id)} has invited ${row.email} to ${slug(row.organization_id)} as ${held(row)}`,
    );
  for (const { action, subject, organization_id } of await world.rows("foyer_organization_log"))
    if (action === "app:noted") facts.push(`the log of ${slug(organization_id)} has ${subject}`);
  return facts;
}

export async function checkStore(world: World) {
  const stored = [...(await factsInStore(world)), ...(await customersInStore(world))];
  const allowed = [...factsInModel(world), ...customersInModel(world)];
  const differences = [
    ...stored.filter((fact) => !allowed.includes(fact)).map((fact) => `only in the store: ${fact}`),
    ...allowed.filter((fact) => !stored.includes(fact)).map((fact) => `only in the model: ${fact}`),
  ];
  expect(differences, differences.join("; ")).toEqual([]);
}
