// A connection's settings, as they are stored, and the URLs that its provider is given.
import { createHash } from "node:crypto";
import { type Backing, CONNECTION_PREFIX, listConnections } from "../../accounts/connections";
import type { IdentityProvider, ServiceProvider } from "../../protocol/saml";
import type { App } from "../../runtime/app";
import type { ConnectionRow, Db } from "../../store/schema";

interface SharedSettings {
  /** The user who has said which provider it is. */
  setUpBy?: string;
  /** Whether signing out here signs out there too. */
  signsOut: boolean;
  /** The claims or attributes that have these, where they have no usual name. */
  emailName?: string;
  groupsName?: string;
}

export interface OidcSettings extends SharedSettings {
  protocol: "oidc";
  issuer: string;
  clientId: string;
  /** Beside openid, profile and email. */
  scope?: string;
  recheckSeconds?: number;
  /** Some providers give a refresh token only with prompt=consent, and others refuse that. */
  asksConsent?: boolean;
}

export interface SamlSettings extends SharedSettings {
  protocol: "saml";
  /** As it was when it was saved. With a `metadataUrl`, what that says now comes first. */
  idp: IdentityProvider;
  metadataUrl?: string;
  subjectName?: string;
}

export type ConnectionSettings = OidcSettings | SamlSettings;

export const settingsOf = (row: ConnectionRow): ConnectionSettings => JSON.parse(row.settings);
export const backingOf = (row: ConnectionRow): Backing => JSON.parse(row.backing);

export interface Slot {
  /** That of its connection or, with none, of the one that it will get. */
  id: string;
  connection?: ConnectionRow;
}

/** The id is known beforehand, since a provider wants our URLs before it gives out its own. */
export async function findSlot(db: Db, organizationId: string): Promise<Slot> {
  const all = await listConnections(db, organizationId);
  const connection = all.find(({ removed_at }) => removed_at === null);
  const hash = createHash("sha256").update(`${organizationId} ${all.length}`).digest("hex");
  return { id: connection?.id ?? CONNECTION_PREFIX + hash.slice(0, 24), connection };
}

export function samlUrl({ settings }: Pick<App, "settings">, id: string, step: string): string {
  return `${settings.url}/api/auth/saml/${id}/${step}`;
}

/** Its entity id is also the URL of its metadata. */
export function serviceProvider(app: Pick<App, "settings">, id: string): ServiceProvider {
  return {
    entityId: samlUrl(app, id, "metadata"),
    acsUrl: samlUrl(app, id, "acs"),
    signOutUrl: samlUrl(app, id, "logout"),
  };
}

/** The host that people sign in at, for a log. */
export function hostOf(settings: ConnectionSettings): string {
  return new URL(settings.protocol === "oidc" ? settings.issuer : settings.idp.signOnUrl).host;
}

/** The row stays, so that its id is never used again, and its people can be traced to their organization. */
export function emptied(row: ConnectionRow, now: number): ConnectionRow {
  const gone = { sealed_secret: null, trial: null, warning: null, review_at: null };
  return { ...row, ...gone, settings: "{}", removed_at: now };
}
