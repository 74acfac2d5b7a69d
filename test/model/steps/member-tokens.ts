// An organization's admins revoke the tokens and grants that were made for it.
import { revokeMemberToken } from "../../../lib/auth/pages";
import { meets } from "../rules/grants";
import { end, refuseIf, type Token } from "../rules/model";
import { mayManage } from "../rules/organizations";
import type { World } from "../world/world";
import { formIn, type Step, someSession } from "./step";

/** Now and then it is asked of an organization that the token is not for. */
export function revokeForOrganization(
  world: World,
  token?: Token,
  given?: string[],
): Step | undefined {
  const { dice, model } = world;
  if (!token) return undefined;
  const isMisaimed = dice.chance(token.organization ? 0.15 : 0.1);
  const organization = isMisaimed
    ? dice.one(model.organizations.filter(({ members }) => members.has(token.account)))
    : token.organization;
  if (!organization) return undefined;
  const { id, slug, members } = organization;
  const ranks = given ?? dice.one([["owner"], ["owner", "admin"], ["admin"], ["admin", "member"]]);
  const session = someSession(world, ({ account }) => ranks.includes(members.get(account)));
  if (!session) return undefined;

  const form = formIn(world, session, {
    words: `revokes ${token.name} of ${token.account.name} in ${slug}`,
    action: revokeMemberToken,
    fields: { organization: id, user: token.account.id, id: token.id },
    guard(acting) {
      refuseIf(!model.settings.organizations || !members.has(acting.account), "404");
      refuseIf(!meets(organization, acting), "requirement_unmet");
    },
    rule({ account }) {
      refuseIf(members.get(account) === "member", "role_lost");
      refuseIf(token.organization !== organization, "api_token_unknown");
      refuseIf(
        !mayManage(members.get(account), members.get(token.account)),
        "owner_token_protected",
      );
      end([token], "its organization revoked it");
    },
  });
  // As with a user's own, whether one that has ended meanwhile can be revoked is left open.
  return { ...form, canWait: false };
}
