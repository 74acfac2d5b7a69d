// A directory's tokens, and what it sends with them.

import { issueDirectoryToken, ssoActions } from "../../../lib/auth/pages";
import { SCIM, scimUser } from "../../support/scim";
import { isConnection, provenDomains } from "../rules/connections";
import { activate, addToken, deactivate, deletePerson, requireToken } from "../rules/directory";
import { accountsAt, followDirectory } from "../rules/group-roles";
import { end, isLive, type Organization, type Person, refuseIf, tokensOf } from "../rules/model";
import { callScim, patchOf } from "../world/scim";
import { DOMAINS, GROUPS, PEOPLE, WORK } from "../world/settings";
import type { World } from "../world/world";
import { setUp } from "./set-up";
import type { Step, Steps } from "./step";

interface Call {
  words: string;
  line: string;
  body?: object;
  /** `id` is that of the resource in the answer. */
  rule(id?: string): void;
}

function byDirectory(draw: (organization: Organization, world: World) => Call | undefined) {
  return (world: World): Step | undefined => {
    const { dice, model } = world;
    const token = dice.mostly(model.directoryTokens.slice(-6), isLive);
    const call = token && draw(token.organization, world);
    if (!call) return undefined;
    let id: string | undefined;
    return {
      words: `${token.name} ${call.words}`,
      by: () => "SCIM",
      async send() {
        const { outcome, answer } = await callScim(world.site, token.value, call.line, call.body);
        id = answer?.id;
        return outcome;
      },
      rule() {
        requireToken(model, token);
        call.rule(id);
      },
    };
  };
}

/** Now and then one of another directory. */
function onPerson(
  isPromising: (person: Person, world: World) => unknown,
  draw: (person: Person, organization: Organization, world: World) => Call | undefined,
) {
  return byDirectory((organization, world) => {
    const everyone = world.model.organizations.flatMap(({ people }) => people);
    const isOwn = (one: Person) => organization.people.includes(one);
    const person = world.dice.mostly(everyone, (one) => isOwn(one) && isPromising(one, world));
    const call = person && draw(person, organization, world);
    if (!call) return undefined;
    function rule() {
      if (!isOwn(person)) world.model.met.add("a directory names another's user");
      refuseIf(!isOwn(person), "SCIM 404");
      call.rule();
    }
    return { ...call, line: `${call.line} Users/${person.id}`, rule };
  });
}

/** Nothing says which of several accounts at one address a directory adopts. */
const isClear = ({ model }: World, organization: Organization, address?: string) =>
  address && accountsAt(model, organization, address).length < 2;

function someAddress(world: World, organization: Organization) {
  const { dice } = world;
  const domain = dice.mostly([...DOMAINS, WORK], (one) =>
    provenDomains(organization).includes(one),
  );
  // Above all someone who has an account, since whether that is adopted is the question.
  const known = world.model.identities.filter(isConnection).map((one) => one.address);
  const isNew = (address: string) => organization.people.every((one) => one.address !== address);
  const all = PEOPLE.map((person) => `${person}@${domain}`);
  const hasAccount =
    dice.chance(0.4) && dice.one(all.filter((one) => isNew(one) && known.includes(one)));
  const address = domain && (hasAccount || dice.mostly(all, isNew));
  return isClear(world, organization, address) ? address : undefined;
}

function changeGroup(organization: Organization, { dice, model }: World): Call | undefined {
  const name = dice.one(GROUPS);
  const group = organization.groups.find((one) => one.name === name);
  const everyone = model.organizations.flatMap(({ people }) => people);
  const person = dice.mostly(everyone, (one) => organization.people.includes(one));
  if (!person) return undefined;
  const [members, isLeaving] = [[{ value: person.id }], group?.people.has(person)];
  return {
    words: `${isLeaving ? "takes" : "puts"} ${person.address} ${isLeaving ? "out of" : "in"} ${name}`,
    line: group ? `PATCH Groups/${group.id}` : "POST Groups",
    body: group
      ? patchOf(isLeaving ? "remove" : "add", "members", members)
      : { schemas: [SCIM.group], displayName: name, members },
    rule(id) {
      refuseIf(!organization.people.includes(person), "SCIM 400");
      if (!group) organization.groups.push({ id, name, people: new Set([person]) });
      else group.people[isLeaving ? "delete" : "add"](person);
      if (organization.groupRoles.some((one) => one.group === name))
        followDirectory(model, organization, [person]);
    },
  };
}

export const makeToken = setUp((organization, { model }) => ({
  words: "makes a directory's token",
  features: ["scim"],
  action: issueDirectoryToken,
  fields: { nonce: crypto.randomUUID() },
  call: async (sso) => [(await sso.createScimToken(organization.id)).token],
  rule: ({ result: [value] }) => addToken(model, organization, value),
}));

export const directories: Steps = {
  "make a directory's token": [3, makeToken],
  "revoke a directory's token": [
    5,
    setUp((organization, { dice, model }) => {
      const isOwn = (one) => tokensOf(model, organization).includes(one);
      const token = dice.mostly(model.directoryTokens.slice(-4), isOwn);
      if (!token) return undefined;
      return {
        words: `revokes ${token.name}`,
        action: ssoActions.revokeDirectoryToken,
        fields: { id: token.id },
        rule() {
          refuseIf(!isOwn(token), "nothing_pending");
          end([token], "it was revoked");
        },
      };
    }),
  ],
  provision: [
    26,
    byDirectory((organization, world) => {
      const address = someAddress(world, organization);
      if (!address) return undefined;
      return {
        words: `provisions ${address}`,
        line: "POST Users",
        body: scimUser(address),
        rule: (id) =>
          activate(world.model, organization, { id, address, isActive: false }, address),
      };
    }),
  ],
  deactivate: [
    14,
    onPerson(
      ({ isActive, account }, { dice, model }) =>
        isActive &&
        (dice.chance(0.5) || model.tokens.some((one) => isLive(one) && one.account === account)),
      (person, organization, { model }) => ({
        words: `deactivates ${person.address}`,
        line: "PATCH",
        body: patchOf("replace", "active", false),
        rule: () => deactivate(model, organization, person),
      }),
    ),
  ],
  reactivate: [
    7,
    onPerson(
      ({ isActive }) => !isActive,
      (person, organization, world) => {
        if (!isClear(world, organization, person.address)) return undefined;
        return {
          words: `reactivates ${person.address}`,
          line: "PATCH",
          body: patchOf("replace", "active", true),
          rule: () => activate(world.model, organization, person, person.address),
        };
      },
    ),
  ],
  "change a person's address": [
    4,
    onPerson(Boolean, (person, organization, world) => {
      const address = someAddress(world, organization);
      if (!address) return undefined;
      return {
        words: `makes ${person.address} the active ${address}`,
        line: "PUT",
        body: scimUser(address),
        rule: () => activate(world.model, organization, person, address),
      };
    }),
  ],
  "delete a person": [
    4,
    onPerson(Boolean, (person, organization, { model }) => ({
      words: `deletes ${person.address}`,
      line: "DELETE",
      rule: () => deletePerson(model, organization, person),
    })),
  ],
  "change a group": [8, byDirectory(changeGroup)],
};
