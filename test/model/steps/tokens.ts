// Making and revoking API tokens.
import { issueToken, settingsActions } from "../../../lib/auth/pages";
import { meets, requireRecent } from "../rules/grants";
import { mayHaveTokens } from "../rules/methods";
import { end, isLive, type Organization, refuseIf, type Session } from "../rules/model";
import { DAY } from "../world/settings";
import type { World } from "../world/world";
import { formIn, type Steps, someSession } from "./step";

/** Each is probed after every step. */
const MAX_TOKENS = 7;

export function issue(world: World, session?: Session, organization?: Organization) {
  const { dice, model } = world;
  if (!session || model.tokens.filter(isLive).length >= MAX_TOKENS) return undefined;
  const [name, days] = [model.newName("token"), dice.one(["1", "30", "never"])];
  return formIn(world, session, {
    words: `makes ${name}${organization ? ` for ${organization.slug}` : ""} (days: ${days})`,
    action: issueToken,
    fields: { name, days, organization: organization?.id },
    rule(acting, [value]) {
      const { account, identity, method, factor, passkey } = acting;
      refuseIf(!model.settings.apiTokens, "feature_off");
      requireRecent(model, acting);
      refuseIf(!mayHaveTokens(model, account), "api_tokens_not_allowed");
      refuseIf(!identity, "reauthentication_required");
      if (organization) {
        const isMember = model.settings.organizations && organization.members.has(account);
        refuseIf(!isMember, "organization_unknown");
        refuseIf(!meets(organization, acting), "requirement_unmet");
      }
      model.tokens.push({
        ...{ name, value, account, identity, method, factor, passkey, organization },
        createdAt: model.now,
        expiresAt: days === "never" ? Infinity : model.now + Number(days) * DAY,
        hadApp: factor === "app",
        skippedApp: !factor && account.app !== undefined,
      });
    },
  });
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
    (world) => {
      const token = world.dice.one(world.model.tokens.filter(isLive));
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
    },
  ],
};
