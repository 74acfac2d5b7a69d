// Saving a connection, testing it, turning it on and off, requiring it and removing it.
import { ssoActions } from "../../../lib/auth/pages";
import { findSlot } from "../../../lib/features/sso/records";
import {
  connectionOf,
  connectionVouches,
  hasSso,
  isOn,
  provenDomains,
  turnOff,
} from "../rules/connections";
import { identityBehind, meets, mustEnrol, requireRecent } from "../rules/grants";
import { isAllowedAddress } from "../rules/methods";
import { type Account, type Connection, isLive, type Organization, refuseIf } from "../rules/model";
import { tieProvider } from "../rules/organizations";
import { PEOPLE } from "../world/settings";
import type { World } from "../world/world";
import { setRequirements } from "./members";
import { visitTo } from "./proofs";
import { type Draw, mayMend, setUp, someOwner } from "./set-up";
import { named, type Step, type Steps } from "./step";

function switchOn(connection: Connection, admin?: Account) {
  tieProvider(connection.organization, connection.id, admin);
  connection.organization.opensRegistration = connection.wasOpen;
  connection.wasOpen = false;
}

export const save = setUp(async (organization, world) => {
  const { model, providers } = world;
  // The page shows it before there is a connection.
  const { id } = await findSlot(await world.site.db(), organization.id);
  const settings = providers.connectionSettings;
  function saved(setUpBy?: Account) {
    if (!organization.connection) {
      refuseIf(connectionOf(model, id), "nothing_pending");
      const name = model.newName(`${organization.slug}'s connection`);
      organization.connection = {
        id,
        name,
        organization,
        setUpBy,
        backsFrom: new Map(),
      };
      model.connections.push(organization.connection);
    }
    refuseIf(organization.connection.id !== id, "nothing_pending");
    organization.connection.hasPassedTest = false;
  }
  return {
    words: "saves a connection",
    features: ["sso"],
    action: ssoActions.saveConnection,
    fields: { ...settings, recheckSeconds: `${settings.recheckSeconds}`, connection: id },
    call: (sso) => sso.connect(organization.id, settings),
    rule({ session, admin }) {
      saved(session?.account ?? admin);
      // The admin's one call also turns it on.
      if (!session && !isOn(organization.connection)) switchOn(organization.connection, admin);
    },
  };
});

/** A step about the connection that the organization has now, which may be gone by the time it is sent. */
function onConnection(draw: (connection: Connection, world: World) => Awaited<ReturnType<Draw>>) {
  return setUp(({ connection }, world) => {
    const change = connection && draw(connection, world);
    if (!change) return undefined;
    return {
      ...change,
      fields: { connection: connection.id },
      rule(doer) {
        refuseIf(connection.organization.connection !== connection, "nothing_pending");
        change.rule(doer);
      },
    };
  });
}

export const turnOn = onConnection((connection, { dice, model }) => {
  const [{ name, organization }, opensRegistration] = [connection, dice.chance(0.3)];
  if (isOn(connection) && dice.chance(0.9)) return undefined;
  return {
    words: `turns ${name} on`,
    features: ["sso"],
    action: ssoActions.turnOn,
    call: (sso) => sso.turnOn(organization.id, { opensRegistration }),
    rule({ session, admin }) {
      if (!isOn(connection)) {
        refuseIf(session && provenDomains(organization).length === 0, "domain_needed");
        refuseIf(session && !connection.hasPassedTest, "sso_untested");
        if (organization.provider) model.met.add("a connection replaces a tie");
        switchOn(connection, admin);
      }
      if (!session) organization.opensRegistration = opensRegistration;
    },
  };
});

const switchOff = onConnection((connection) => {
  const { name, organization } = connection;
  return {
    words: `turns ${name} off`,
    action: ssoActions.turnOff,
    call: (sso) => sso.turnOff(organization.id),
    rule({ session }) {
      if (isOn(connection)) connection.wasOpen = Boolean(session && organization.opensRegistration);
      turnOff(organization);
    },
  };
});

const requiring = (isRequired: boolean) =>
  onConnection((connection, { dice, model }) => {
    const { name, organization } = connection;
    const isPointless = !isOn(connection) || Boolean(organization.requires.provider) === isRequired;
    if (isPointless && dice.chance(0.9)) return undefined;
    return {
      words: `${isRequired ? "requires" : "stops requiring"} ${name}`,
      action: isRequired ? ssoActions.require : ssoActions.stopRequiring,
      first(session) {
        refuseIf(!isOn(connection), "nothing_pending");
        refuseIf(isRequired && !meets(organization, session), "requirement_unmet");
      },
      rule: ({ session }) =>
        setRequirements(model, organization, session, {
          ...organization.requires,
          provider: isRequired,
        }),
    };
  });

/** Mostly by an owner who has come by it. */
export function requireIt(world: World, organization = world.dice.one(world.model.organizations)) {
  const hasComeByIt = (session) => identityBehind(session)?.method === organization.provider;
  const session = organization && someOwner(world, organization, hasComeByIt);
  return session && requiring(true)(world, organization, session);
}

/** Mostly by an owner who has not come by it. */
function stopRequiring(world: World) {
  const organization = world.dice.mostly(world.model.organizations, (one) => one.requires.provider);
  const lacksIt = (session) => world.dice.chance(0.3) || !meets(organization, session);
  const session = organization && someOwner(world, organization, lacksIt);
  return session && requiring(false)(world, organization, session);
}

export const removeConnection = onConnection(({ name, organization }) => ({
  words: `removes ${name}`,
  action: ssoActions.removeConnection,
  call: (sso) => sso.removeConnection(organization.id),
  rule() {
    turnOff(organization);
    organization.connection = undefined;
  },
}));

/** A round trip that signs nobody in. */
export function tryOut(world: World, organization?: Organization): Step | undefined {
  const { dice, model } = world;
  const { connection } = organization ?? {};
  const session = connection && hasSso(model) && someOwner(world, organization);
  if (!session) return undefined;
  const [visit, browser] = [
    visitTo(world, connection.id, dice.one(PEOPLE)),
    world.browser(session.browser),
  ];
  const form = { organization: organization.id };
  return {
    words: `${named(session)} tests with ${visit.words}`,
    by: () => session,
    send: async () => visit.make(browser, await browser.post("/api/auth/sso/test", form)),
    rule() {
      const [rank, { address }] = [organization.members.get(session.account), visit.proof];
      refuseIf(!isLive(session) || mustEnrol(model, session), "unauthenticated");
      refuseIf(!rank, "organization_unknown");
      refuseIf(!mayMend(organization, session), "requirement_unmet");
      refuseIf(rank !== "owner", "role_lost");
      requireRecent(model, session);
      refuseIf(provenDomains(organization).length === 0, "domain_needed");
      connection.hasPassedTest =
        connectionVouches(model, connection.id, address) && isAllowedAddress(model, address);
    },
  };
}

export const connections: Steps = {
  "save a connection": [2, save],
  "test a connection": [3, (world) => tryOut(world, world.dice.one(world.model.organizations))],
  "turn a connection on": [8, turnOn],
  "turn a connection off": [3, switchOff],
  "require a connection": [15, requireIt],
  "stop requiring a connection": [25, stopRequiring],
  "remove a connection": [2.5, removeConnection],
};
