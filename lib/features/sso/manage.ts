// Saves an organization's connection, turns it on and off, and removes it.
import { isDeepStrictEqual } from "node:util";
import { type Backing, issuerOfConnection } from "../../accounts/connections";
import { hasIdentityAt } from "../../accounts/identities";
import type { Actor } from "../../changes/actor";
import { AuthError } from "../../protocol/errors";
import type { ConnectionRow } from "../../store/schema";
import { beginStep } from "../domains/set-up";
import { changeOrganization, requireOwnerByAnyMethod } from "../organizations/change";
import type { OrganizationChange, OrganizationEdit } from "../organizations/state";
import { type TieOptions, tie } from "../organizations/tie";
import type { WantedConnection } from "./checks";
import { backingOf, type ConnectionSettings, emptied, findSlot, settingsOf } from "./records";
import { secretSealer } from "./secrets";
import { hasPassed } from "./trial-result";

/** What makes a subject mean one person and not another. */
function providerIn(settings: ConnectionSettings): unknown[] {
  return settings.protocol === "oidc"
    ? [settings.issuer, settings.clientId]
    : [settings.idp.entityId, "saml", settings.subjectName];
}

/** `shownId` is the id whose URLs the page has shown, and so those that the provider was given. */
export async function saveConnection(
  actor: Actor,
  organizationId: string,
  wanted: WantedConnection,
  shownId?: string,
): Promise<void> {
  const { app } = actor;
  await beginStep(actor, organizationId, "sso");
  const { id, connection: seen } = await findSlot(await app.store.open(), organizationId);
  if (shownId && shownId !== id) throw outdated();
  const old = seen && settingsOf(seen);
  const checked = await (await import("./checks")).checkedSettings(app, id, wanted, old);
  const isAnother = !old || !isDeepStrictEqual(providerIn(old), providerIn(checked));
  const hasSource =
    isAnother || (wanted.protocol === "saml" && (wanted.metadata || wanted.metadataUrl));
  const settings = { ...checked, setUpBy: hasSource ? actor.session?.user.id : old?.setUpBy };
  const secret = wanted.protocol === "oidc" && wanted.clientSecret?.trim();
  // Saving what is there already keeps its test.
  if (!secret && JSON.stringify({ ...checked, setUpBy: old?.setUpBy }) === seen?.settings) return;
  const sealed = secret && (await secretSealer(app).seal(secret));

  await changeOrganization(actor, organizationId, { isWhole: true }, async (change, db) => {
    requireOwnerByAnyMethod(change);
    const { state, events, now } = change;
    const { id: currentId, connection } = await findSlot(db, organizationId);
    if (currentId !== id || connection?.revision !== seen?.revision) throw outdated();
    if (isAnother && (await hasIdentityAt(db, [issuerOfConnection(id)])))
      throw new AuthError(
        "sso_provider_fixed",
        "people have signed in with the connection. Remove it first",
      );
    const backing: Backing = { organizationId, domains: {} };
    const row: ConnectionRow = {
      id,
      organization_id: organizationId,
      backing: JSON.stringify(backing),
      warning: null,
      narrowed_at: null,
      removed_at: null,
      created_at: now,
      ...connection,
      settings: JSON.stringify(settings),
      sealed_secret: sealed || (settings.protocol === "oidc" && connection?.sealed_secret) || null,
      revision: (connection?.revision ?? 0) + 1,
      trial: null,
      review_at: settings.protocol === "saml" ? now : null,
    };
    state.connection = row;
    events.push({ kind: "connection_saved", organization: state.organization, row });
    // Another provider has to pass a test of its own.
    if (isAnother && !actor.admin && state.organization.provider === id) tie(change, null);
  });
}

function outdated(): AuthError {
  return new AuthError("nothing_pending", "the connection has changed since the page was shown");
}

function requireConnection(
  { state: { connection } }: OrganizationChange,
  shownId?: string,
): ConnectionRow {
  if (connection && connection.id === (shownId ?? connection.id)) return connection;
  throw new AuthError("nothing_pending", "the organization has no such connection");
}

/** It takes the place of a provider that an admin has tied. An admin of the app needs no test. */
export async function turnOn(
  actor: Actor,
  organizationId: string,
  shownId?: string,
  options?: TieOptions,
): Promise<void> {
  await beginStep(actor, organizationId, "sso");
  await changeOrganization(actor, organizationId, { isWhole: true }, (change) => {
    requireOwnerByAnyMethod(change);
    const connection = requireConnection(change, shownId);
    if (!actor.admin && change.state.organization.provider !== connection.id) {
      if (Object.keys(backingOf(connection).domains).length === 0)
        throw new AuthError("domain_needed");
      if (!hasPassed(connection)) throw new AuthError("sso_untested");
    }
    tie(change, connection.id, {
      opensRegistration: options?.opensRegistration ?? backingOf(connection).wasOpen,
    });
  });
}

/** These two need the whole organization. */
export function turnOff(shownId?: string): OrganizationEdit {
  return (change) => {
    requireOwnerByAnyMethod(change);
    const [{ actor, state }, connection] = [change, requireConnection(change, shownId)];
    if (state.organization.provider !== connection.id) return;
    const wasOpen = (!actor.admin && state.organization.opens_registration === 1) || undefined;
    state.connection = {
      ...connection,
      backing: JSON.stringify({ ...backingOf(connection), wasOpen }),
    };
    tie(change, null);
  };
}

export function removeConnection(shownId?: string): OrganizationEdit {
  return (change) => {
    requireOwnerByAnyMethod(change);
    const { state, events, now } = change;
    const old = requireConnection(change, shownId);
    state.connection = emptied(old, now);
    events.push({
      kind: "connection_removed",
      organization: state.organization,
      row: state.connection,
      old,
    });
  };
}
