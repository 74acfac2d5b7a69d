// Making and revoking API tokens.
import { issueToken, settingsActions } from "../../../lib/auth/pages";
import { provenBy, requireRecent } from "../rules/grants";
import { end, type Organization, refuseIf, type Session, type Token } from "../rules/model";
import { personalTokens } from "../rules/oauth-model";
import { DAY } from "../world/settings";
import type { World } from "../world/world";
import { formIn, type Steps, someSession } from "./step";

/** Each is probed after every step. */
const MAX_TOKENS = 7;

export function issue(world: World, session?: Session, organization?: Organization) {
  const { dice, model } = world;
  if (!session || personalTokens(model).length >= MAX_TOKENS) return undefined;
  const [name, days] = [model.newName("token"), dice.one(["1", "30", "never"])];
  return formIn(world, session, {
    words: `makes ${name}${organization ? ` for ${organization.slug}` : ""} (days: ${days})`,
    action: issueToken,
    fields: { name, days, organization: organization?.id },
    rule(acting, [value]) {
      refuseIf(!model.settings.apiTokens, "feature_off");
      requireRecent(model, acting);
      const expiresAt = days === "never" ? Infinity : model.now + Number(days) * DAY;
      model.tokens.push({ ...provenBy(model, acting, organization), name, value, expiresAt });
    },
  });
}

export function revokeOwnToken(world: World, token?: Token) {
  const session = token && someSession(world, ({ account }) => account === token.account);
  if (!session) return undefined;
  const form = formIn(world, session, {
    words: `revokes ${token.name} of ${token.account.name}`,
    action: settingsActions.revokeToken,
    fields: { id: token.id },
    rule({ account }) {
      refuseIf(account !== token.account, "api_token_unknown");
      end([token], "it was revoked");
    },
  });
  // Whether one that has ended meanwhile is still listed, and so can be revoked, is left open.
  return { ...form, canWait: false };
}

export const tokens: Steps = {
  "make a token": [7, (world) => issue(world, someSession(world))],
  "make a token for an organization": [
    6,
    (world) => {
      const organization = world.dice.one(world.model.organizations);
      const isMember = ({ account }: Session) => organization.members.has(account);
      return organization && issue(world, someSession(world, isMember), organization);
    },
  ],
  "revoke a token": [
    2,
    (world) => revokeOwnToken(world, world.dice.one(personalTokens(world.model))),
  ],
};
