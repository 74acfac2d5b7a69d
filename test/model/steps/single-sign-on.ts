// People come by a connection, and their groups bring roles.
import { ssoActions } from "../../../lib/auth/pages";
import { signIn } from "../rules/admission";
import { connectionAt, hasScim, isConnection, isOn } from "../rules/connections";
import { followDirectory } from "../rules/group-roles";
import { isCompanyAddress } from "../rules/methods";
import { type Organization, refuseIf, type Session } from "../rules/model";
import { DOMAINS, GROUPS, MAPPABLE_ROLES, PEOPLE } from "../world/settings";
import type { World } from "../world/world";
import { linkProvider, someLinker } from "./linking";
import { visitTo } from "./proofs";
import { setUp } from "./set-up";
import { byProvider, somePlace } from "./signing-in";
import type { Step, Steps } from "./step";
import { deploying, happening } from "./surroundings";

const someConnection = ({ dice, model }: World) => dice.mostly(model.connections.slice(-4), isOn);

/** The address that is typed on the login page picks the connection. */
function byAddress(world: World): Step | undefined {
  const [{ dice, model }, person] = [world, world.dice.one(PEOPLE)];
  const email = dice.mostly(
    DOMAINS.map((domain) => `${person}@${domain}`),
    (one) => connectionAt(model, one),
  );
  if (!email || isCompanyAddress(model, email)) return undefined;
  const [connection, place] = [connectionAt(model, email), somePlace(world)];
  const visit = connection && visitTo(world, connection.id, person, { address: email });
  const { browser } = place;
  return {
    words: `${email} is typed, and ${visit?.words ?? "nobody"} signs in${place.words}`,
    async send() {
      const typed = await browser.post("/api/auth/login", { email });
      const next = typed.headers.get("location");
      if (!visit || !next.includes(`/login/${connection.id}?`)) return world.outcomeIn(typed);
      return visit.make(browser, await browser.request(next));
    },
    rule() {
      refuseIf(!connection, "email_domain_unknown");
      return signIn(model, visit.proof, place);
    },
  };
}

const mapping = (isGiven: boolean) =>
  setUp((organization, { dice, model }) => {
    const wanted = isGiven
      ? { group: dice.one(GROUPS), role: dice.one(MAPPABLE_ROLES) }
      : dice.one(organization.groupRoles);
    if (!wanted) return undefined;
    const isOther = ({ group, role }: Organization["groupRoles"][number]) =>
      group !== wanted.group || role !== wanted.role;
    return {
      words: `${isGiven ? "maps" : "unmaps"} ${wanted.group} to ${wanted.role}`,
      features: isGiven ? ["sso", "scim"] : undefined,
      action: isGiven ? ssoActions.mapGroup : ssoActions.unmapGroup,
      fields: wanted,
      rule() {
        const { groupRoles, groups, people } = organization;
        if (groupRoles.every(isOther) !== isGiven) return;
        organization.groupRoles = isGiven ? [...groupRoles, wanted] : groupRoles.filter(isOther);
        if (hasScim(model) && groups.length > 0) followDirectory(model, organization, people);
      },
    };
  });

export const mapGroup = mapping(true);

export const singleSignOn: Steps = {
  "sign in at a connection": [
    20,
    (world) => {
      const connection = someConnection(world);
      return connection && byProvider(world, connection.id, world.dice.one(PEOPLE));
    },
  ],
  "type an address that has a connection": [10, byAddress],
  "link a connection": [
    12,
    (world) => {
      const connection = someConnection(world);
      const lacksIt = ({ account }: Session) =>
        account.identities.every(({ method }) => method !== connection.id);
      const session = connection && someLinker(world, lacksIt);
      return session && linkProvider(world, session, connection.id);
    },
  ],
  "map a group": [6, mapGroup],
  "unmap a group": [3, mapping(false)],
  "change someone's groups at their provider": [
    6,
    ({ dice, model, providers }) => {
      const person = dice.one(model.identities.filter(isConnection))?.subject ?? dice.one(PEOPLE);
      const groups = GROUPS.filter(() => dice.chance(0.6));
      const change = () => Object.assign(providers.staff[person], { groups });
      return happening(`the customers put ${person} in [${groups}]`, change);
    },
  ],
  "turn single sign-on or directories off": [
    1.5,
    (world) => deploying(world, world.dice.one([{ sso: false }, { sso: false }, { scim: false }])),
  ],
};
