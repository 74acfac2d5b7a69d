// Claiming, proving and removing domains.
import { ssoActions } from "../../../lib/auth/pages";
import { hold, holderOf, removeDomain } from "../rules/connections";
import { type Organization, refuseIf } from "../rules/model";
import { DOMAINS } from "../world/settings";
import type { World } from "../world/world";
import { setUp } from "./set-up";
import type { Steps } from "./step";

const PUBLIC = "gmail.com";
const EITHER: ("sso" | "scim")[] = ["sso", "scim"];

type Choose = (organization: Organization, world: World) => string | undefined;

export const someFreeDomain: Choose = (_, { dice, model }) =>
  dice.mostly(
    [...DOMAINS, ...DOMAINS, PUBLIC],
    (one) => one !== PUBLIC && (!holderOf(model, one) || dice.chance(0.1)),
  );

const claim = setUp((organization, { dice }) => {
  const domain = dice.mostly([...DOMAINS, PUBLIC], (one) => !organization.domains.has(one));
  if (!domain) return undefined;
  return {
    words: `claims ${domain}`,
    features: EITHER,
    action: ssoActions.claimDomain,
    fields: { domain },
    rule() {
      refuseIf(domain === PUBLIC, "domain_public");
      if (!organization.domains.has(domain)) organization.domains.set(domain, false);
    },
  };
});

/** The domain's DNS has the record of this organization's claim, those of all the others, or none. */
const prove = setUp((organization, world) => {
  const { dice, model, dns } = world;
  const domain = dice.mostly(DOMAINS, (one) => organization.domains.get(one) === false);
  if (!domain) return undefined;
  const published = dice.one(["its own", "another's", "no"]);
  async function publishAndProve(form: FormData) {
    const claims = (await world.rows("foyer_domains")).filter(
      (row) =>
        row.domain === domain &&
        (row.organization_id === organization.id) === (published === "its own"),
    );
    const txt = ["v=spf1 -all", ...claims.map(({ token }) => `sso-verification=${token}`)];
    dns.set(`_sso-verification.${domain}`, published === "no" ? undefined : { txt });
    return ssoActions.proveDomain(form);
  }
  return {
    words: `proves ${domain} with ${published} record`,
    features: EITHER,
    action: publishAndProve,
    fields: { domain },
    rule() {
      refuseIf(!organization.domains.has(domain), "nothing_pending");
      if (organization.domains.get(domain)) return;
      refuseIf(published === "no", "domain_record_missing");
      refuseIf(published !== "its own", "domain_record_wrong");
      hold(model, organization, domain);
    },
  };
});

export const vouch = (choose: Choose) =>
  setUp((organization, world) => {
    const domain = choose(organization, world);
    if (!domain) return undefined;
    return {
      words: `vouches for ${domain}`,
      features: EITHER,
      call: (sso) => sso.vouchForDomain(organization.id, domain),
      rule() {
        refuseIf(domain === PUBLIC, "domain_public");
        hold(world.model, organization, domain);
      },
    };
  });

export const giveUp = (choose: Choose) =>
  setUp((organization, world) => {
    const domain = choose(organization, world);
    if (!domain) return undefined;
    return {
      words: `removes ${domain}`,
      action: ssoActions.removeDomain,
      fields: { domain },
      call: (sso) => sso.removeDomain(organization.id, domain),
      rule: () => removeDomain(world.model, organization, domain),
    };
  });

export const domains: Steps = {
  "claim a domain": [6, claim],
  "prove a domain": [20, prove],
  "vouch for a domain": [3, vouch(someFreeDomain)],
  "remove a domain": [
    3,
    giveUp((one, { dice }) => dice.mostly(DOMAINS, (name) => one.domains.has(name))),
  ],
};
