// Every list of connected apps must show just the live ones, and as working just those that a request accepts.
import { expect } from "vitest";
import { organizationTokensPage } from "../../../lib/auth/pages";
import { hasSso } from "../rules/connections";
import { meets, mustEnrol, suspensionOf } from "../rules/grants";
import { isLive, type Model, type Session, type Token } from "../rules/model";
import { mayManage } from "../rules/organizations";
import type { World } from "../world/world";

interface Listed {
  id: string;
  refusal?: string;
}

export function expectListed(model: Model, shown: Listed[], tokens: Token[], label: string) {
  const line = (name: string, refusal?: string) => `${name} ${refusal ? "is suspended" : "works"}`;
  const tokenOf = (id: string) => model.tokens.find((one) => one.id === id);
  // While SSO is off nothing reads a connection, so its removal cannot be told from its being off.
  const isUntold = ({ id, refusal }: Listed) =>
    refusal &&
    !hasSso(model) &&
    tokenOf(id)?.endedWhen === "its connection or its domain was removed";
  const told = shown.filter((one) => !isUntold(one));
  expect(told.map(({ id, refusal }) => line(tokenOf(id)?.name, refusal)).sort(), label).toEqual(
    tokens
      .filter(isLive)
      .map((one) => line(one.name, suspensionOf(model, one)))
      .sort(),
  );
}

async function checkOrganizationsList(world: World) {
  const { dice, model } = world;
  const organization = dice.one(model.organizations);
  if (!organization || !model.settings.organizations || !model.settings.apiTokens) return;
  const { slug, members } = organization;
  const canLook = (one: Session) =>
    isLive(one) && !mustEnrol(model, one) && meets(organization, one) && members.has(one.account);
  const session = dice.one(model.sessions.filter(canLook));
  if (!session) return;

  const page = await world.open(session.browser, () => organizationTokensPage(slug, {}));
  const rank = members.get(session.account);
  if (rank === "member") return expect(page, `a member's look at ${slug}'s tokens`).toMatch(/403$/);
  const own = model.tokens.filter((one) => one.organization === organization);
  expectListed(model, page.tokens.items, own, `the apps and tokens of ${slug}`);
  for (const { id, mayRevoke } of page.tokens.items) {
    const { name, account } = own.find((one) => one.id === id);
    expect(mayRevoke, `whether ${session.name} may revoke ${name}`).toBe(
      !session.impersonator && mayManage(rank, members.get(account)),
    );
    model.met.add("an organization's list has a token");
  }
}

/** The console's and an organization's, which have personal tokens too. */
export async function checkTokenLists(world: World) {
  const { items } = await world.job.listApiTokens();
  expectListed(world.model, items, world.model.tokens, "everyone's apps and tokens");
  await checkOrganizationsList(world);
}
