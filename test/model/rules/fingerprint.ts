import { isLive, keyOf, type Model } from "./model";

/** Differs after a step that has changed something. A form that asks for what is so already has not. */
export function fingerprintOf(model: Model) {
  const invited = ({ invitations }: Pick<Model, "invitations">) =>
    invitations.map(({ address, roles, sentAt }) => [address, roles, sentAt]);
  return JSON.stringify([
    [...model.sessions, ...model.tokens, ...model.directoryTokens]
      .filter(isLive)
      .map(({ name }) => name),
    model.accounts.map((one) => [
      [
        one.name,
        one.chosenName,
        one.roles.toSorted(),
        Boolean(one.isDisabled),
        one.password,
        one.app,
      ],
      one.identities.map((identity) => [keyOf(identity), identity.isClaimed]),
    ]),
    invited(model),
    [...model.distrusted],
    model.organizations.map((one) => [
      [one.name, one.provider, one.notes, invited(one)],
      [[...one.domains], one.connection?.id, one.groupRoles],
      [Boolean(one.requires.provider), Boolean(one.requires.secondFactor)],
      [...one.members].map(([member, rank]) => [member.name, rank, one.further.get(member)]),
    ]),
  ]);
}
