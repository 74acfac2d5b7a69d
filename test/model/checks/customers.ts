// The store must hold just the model's domains and connections, and each token must open just its own directory.
import { expect } from "vitest";
import { hasScim, isOn } from "../rules/connections";
import { type DirectoryToken, isLive, keyOf } from "../rules/model";
import { callScim } from "../world/scim";
import type { World } from "../world/world";

export function customersInModel({ model, dns }: World) {
  if (!dns) return [];
  const facts = [];
  for (const { slug, domains, connection, groupRoles } of model.organizations) {
    for (const [domain, isProven] of domains)
      facts.push(`${slug} has ${isProven ? "proven" : "claimed"} ${domain}`);
    for (const { group, role } of groupRoles) facts.push(`in ${slug}, ${group} brings ${role}`);
    if (connection) facts.push(`${slug} has ${connection.id}, ${isOn(connection) ? "on" : "off"}`);
    if (connection?.hasPassedTest) facts.push(`${connection.id} has passed its test`);
  }
  for (const one of model.identities)
    if (one.isVerified) facts.push(`${keyOf(one)} has verified ${one.address}`);
  return facts;
}

export async function customersInStore(world: World) {
  if (!world.dns) return [];
  const facts = [];
  const slug = (id: string) => world.model.organizations.find((one) => one.id === id)?.slug;
  for (const { organization_id: id, domain, verified_at } of await world.rows("foyer_domains"))
    facts.push(`${slug(id)} has ${verified_at ? "proven" : "claimed"} ${domain}`);
  for (const row of await world.rows("foyer_organizations"))
    for (const { group, role } of JSON.parse(row.group_roles))
      facts.push(`in ${row.slug}, ${group} brings ${role}`);
  for (const { id, organization_id, backing, trial, removed_at } of await world.rows(
    "foyer_connections",
  )) {
    if (removed_at) continue;
    facts.push(`${slug(organization_id)} has ${id}, ${JSON.parse(backing).since ? "on" : "off"}`);
    if (trial && !JSON.parse(trial).problem) facts.push(`${id} has passed its test`);
  }
  for (const { provider: method, subject, verified_email } of await world.rows("identities"))
    if (verified_email) facts.push(`${keyOf({ method, subject })} has verified ${verified_email}`);
  return facts;
}

/** Those that have been seen to be refused since they ended. */
const seenEnded = new WeakSet<DirectoryToken>();

export async function checkDirectories({ model, site }: World, isThorough: boolean) {
  for (const token of model.directoryTokens) {
    if (seenEnded.has(token) && !isThorough) continue;
    const { outcome, answer } = await callScim(site, token.value, "GET Users");
    const label = `${token.name} ${isLive(token) ? "has not ended" : `ended when ${token.endedWhen}`}`;
    const worth = isLive(token) ? "ok" : "SCIM 401";
    expect(outcome, label).toBe(hasScim(model) ? worth : "SCIM 404");
    if (outcome === "SCIM 401") {
      seenEnded.add(token);
      model.met.add(`a directory's token is refused, since ${token.endedWhen}`);
    }
    if (!answer) continue;
    if (token.expiresAt < Infinity) model.met.add("a replaced token still works");
    expect(
      answer.Resources.map(({ id, userName, active }) => `${userName} ${active} ${id}`).sort(),
      `the users that ${token.name} lists`,
    ).toEqual(
      token.organization.people
        .map(({ id, address, isActive }) => `${address} ${isActive} ${id}`)
        .sort(),
    );
  }
}
