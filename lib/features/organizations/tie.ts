import type { OrganizationChange } from "./state";

export interface TieOptions {
  /** Whether its new users may register while registration is closed. By default, a new tie says no. */
  opensRegistration?: boolean;
}

/** Makes it the organization's provider or, with null, unties. Either way the old one is no longer required. It needs the whole organization. */
export function tie(
  { actor, state, events }: OrganizationChange,
  provider: string | null,
  { opensRegistration }: TieOptions = {},
): void {
  const old = state.organization;
  const isSame = old.provider === provider;
  const opens =
    provider !== null && (opensRegistration ?? (isSame && old.opens_registration === 1));
  const tied = {
    provider,
    requires_provider: 0,
    tied_by: (provider && actor.admin?.id) ?? null,
  } as const;
  state.organization = { ...old, ...(!isSame && tied), opens_registration: opens ? 1 : 0 };
  if (!isSame || state.organization.opens_registration !== old.opens_registration)
    events.push({
      kind: isSame ? "registration_set" : "provider_tied",
      organization: state.organization,
      old,
    });
}
