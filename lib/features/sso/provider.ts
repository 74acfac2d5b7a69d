// Makes a provider of a connection's row, and keeps those that were used last.
import { findConnection } from "../../accounts/connections";
import type { JsonObject } from "../../protocol/json";
import type { ProviderDefinition } from "../../protocol/provider";
import type { Authentication, CallbackRequest, Strategy } from "../../protocol/strategy";
import type { App } from "../../runtime/app";
import { type ListedProvider, loadProvider } from "../../runtime/providers";
import { publicFetch } from "../../runtime/public-fetch";
import { createWatch } from "../../runtime/watches";
import type { ConnectionRow } from "../../store/schema";
import { documentsOf } from "./documents";
import { oidcDefinition } from "./oidc";
import { backingOf, settingsOf } from "./records";
import { secretSealer } from "./secrets";

export interface Inspection {
  proof: Authentication;
  /** Every claim or attribute, by the provider's name for it. */
  received: JsonObject;
}

export interface ConnectedStrategy extends Strategy {
  /** As `callback`, for a test. */
  inspect(request: CallbackRequest): Promise<Inspection>;
}

/** The row is read each time, so that a change holds on every instance at once. */
export async function findConnected(app: App, id: string): Promise<ListedProvider | undefined> {
  const row = await findConnection(await app.store.open(), id);
  if (row?.removed_at === null) return providerOf(app, row);
  app.connected.delete(id);
  return undefined;
}

export async function providerOf(app: App, row: ConnectionRow): Promise<ListedProvider> {
  const { id, revision } = row;
  const kept = app.connected.get(id);
  const provider = kept?.revision === revision ? kept.provider : await buildProvider(app, row);
  if (provider !== kept?.provider) app.connected.set(id, { revision, provider });
  return { ...provider, connection: factsOf(row) };
}

function factsOf(row: ConnectionRow): ListedProvider["connection"] {
  const { organizationId, since } = backingOf(row);
  return { organizationId, isOn: since !== undefined, setUpBy: settingsOf(row).setUpBy };
}

/** Whoever does not keep it has to stop its watch. */
export async function buildProvider(app: App, row: ConnectionRow): Promise<ListedProvider> {
  const { id } = row;
  const watch = createWatch(app, id, documentsOf(app, id));
  const surroundings = {
    fetch: publicFetch(app.outside),
    jwt: app.config.jwt,
    now: app.now,
    watch,
  };
  return loadProvider(id, await definitionOf(app, row), {}, surroundings, factsOf(row));
}

async function definitionOf(
  app: App,
  row: ConnectionRow,
): Promise<ProviderDefinition<ConnectedStrategy>> {
  const settings = settingsOf(row);
  return settings.protocol === "saml"
    ? (await import("./saml/strategy")).samlDefinition(app, row.id, settings)
    : oidcDefinition(row.id, settings, await secretSealer(app).open(row.sealed_secret ?? ""));
}
