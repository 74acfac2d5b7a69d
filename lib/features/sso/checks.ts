// Turns what someone has entered into a connection's settings, by asking the provider.
import { detect } from "chardet";
import iconv from "iconv-lite";
import { cleanText } from "../../protocol/claims";
import { AuthError, quote } from "../../protocol/errors";
import { createHttp, httpFailure } from "../../protocol/http";
import { WELL_KNOWN } from "../../protocol/oidc/discovery";
import type { IdentityProvider } from "../../protocol/saml";
import { isSecureUrl } from "../../protocol/urls";
import { ProviderWatch } from "../../protocol/watch/provider-watch";
import type { App } from "../../runtime/app";
import { publicFetch, requirePublicUrl } from "../../runtime/public-fetch";
import { oidcDefinition } from "./oidc";
import type { ConnectionSettings, OidcSettings, SamlSettings } from "./records";

const MAX_URL_LENGTH = 2048;
const MAX_SECRET_LENGTH = 4096;
export const RECHECK_SECONDS = { min: 60, max: 86_400 };

/** What is undefined stays as it is, and an empty text unsets. */
interface WantedShared {
  signsOut?: boolean;
  emailName?: string;
  groupsName?: string;
}

export interface WantedOidc extends WantedShared {
  protocol: "oidc";
  issuer?: string;
  clientId?: string;
  clientSecret?: string;
  scope?: string;
  /** With 0, nobody is rechecked. */
  recheckSeconds?: number;
  asksConsent?: boolean;
}

export interface WantedSaml extends WantedShared {
  protocol: "saml";
  metadataUrl?: string;
  /** A file's content. It takes the place of a URL. */
  metadata?: Uint8Array;
  subjectName?: string;
}

export type WantedConnection = WantedOidc | WantedSaml;

function invalid(detail: string): AuthError {
  return new AuthError("sso_settings_invalid", detail);
}

/** Throws `sso_settings_invalid`, whose detail is for the person who has entered them. */
export async function checkedSettings(
  app: App,
  id: string,
  wanted: WantedConnection,
  old?: ConnectionSettings,
): Promise<ConnectionSettings> {
  try {
    return wanted.protocol === "oidc"
      ? await checkedOidc(app, id, wanted, old?.protocol === "oidc" ? old : undefined)
      : await checkedSaml(app, wanted, old?.protocol === "saml" ? old : undefined);
  } catch (error) {
    throw error instanceof AuthError ? invalid(error.detail || error.message) : error;
  }
}

function textOf(label: string, typed: string | undefined, old?: string): string | undefined {
  const text = typed?.trim();
  if (text && text !== cleanText(text))
    throw invalid(`${label} must be one line of up to 200 characters.`);
  return text === undefined ? old : text || undefined;
}

function urlOf(label: string, typed: string): string {
  const url = typed.trim();
  if (url.length <= MAX_URL_LENGTH && isSecureUrl(url)) return url;
  throw invalid(
    `${label} must be a URL that begins with https://, and ${quote(url.split("?")[0])} is not.`,
  );
}

function sharedOf(
  wanted: WantedConnection,
  old?: ConnectionSettings,
): Required<Pick<WantedShared, "signsOut">> & WantedShared {
  return {
    // Many SAML providers refuse a logout request that is not signed.
    signsOut: wanted.signsOut ?? old?.signsOut ?? wanted.protocol === "oidc",
    emailName: textOf("The name for the email address", wanted.emailName, old?.emailName),
    groupsName: textOf("The name for the groups", wanted.groupsName, old?.groupsName),
  };
}

async function checkedOidc(
  app: App,
  id: string,
  wanted: WantedOidc,
  old?: OidcSettings,
): Promise<OidcSettings> {
  const clientId = textOf("The client ID", wanted.clientId, old?.clientId);
  if (!clientId) throw invalid("The client ID is missing.");
  if ((wanted.clientSecret?.length ?? 0) > MAX_SECRET_LENGTH)
    throw invalid("The client secret is too long.");
  const recheckSeconds = wanted.recheckSeconds ?? old?.recheckSeconds ?? 0;
  const { min, max } = RECHECK_SECONDS;
  if (
    recheckSeconds !== 0 &&
    !(Number.isInteger(recheckSeconds) && recheckSeconds >= min && recheckSeconds <= max)
  )
    throw invalid(`The time between rechecks must be from ${min} to ${max} seconds.`);

  const settings: OidcSettings = {
    protocol: "oidc",
    ...sharedOf(wanted, old),
    issuer: urlOf("The issuer", wanted.issuer ?? old?.issuer ?? ""),
    clientId,
    scope: textOf("The scopes", wanted.scope, old?.scope),
    recheckSeconds: recheckSeconds || undefined,
    asksConsent: wanted.asksConsent ?? old?.asksConsent,
  };
  // So a secret can be replaced while the provider is down.
  if (settings.issuer !== old?.issuer) settings.issuer = await discoverIssuer(app, id, settings);
  // Or the old provider's secret would be sent to the new one.
  if (!wanted.clientSecret?.trim() && settings.issuer !== old?.issuer)
    throw invalid("The client secret is missing.");
  return settings;
}

/** Resolves to the issuer as the provider spells it, which may be with a final slash or without. */
async function discoverIssuer(app: App, id: string, settings: OidcSettings): Promise<string> {
  const [base = ""] = settings.issuer.split(WELL_KNOWN);
  if (/[?#]/.test(base)) throw invalid("The issuer must have no query and no fragment.");
  const issuer = base.replace(/\/$/, "") + WELL_KNOWN;
  const watch = new ProviderWatch({ now: app.now });
  const surroundings = {
    fetch: publicFetch(app.outside),
    jwt: app.config.jwt,
    now: app.now,
    watch,
  };
  try {
    const { strategy } = oidcDefinition(id, { ...settings, issuer }, "unused").create(surroundings);
    const metadata = await strategy.server.ready();
    const { token_endpoint, userinfo_endpoint, revocation_endpoint } = metadata;
    const called = [
      token_endpoint,
      userinfo_endpoint,
      revocation_endpoint,
      metadata.pushed_authorization_request_endpoint,
    ];
    for (const url of called) if (url) await requirePublicUrl(app.outside, url);
    return metadata.issuer;
  } finally {
    watch.stop();
  }
}

async function checkedSaml(
  app: App,
  wanted: WantedSaml,
  old?: SamlSettings,
): Promise<SamlSettings> {
  const typedUrl = wanted.metadataUrl?.trim();
  if (wanted.metadata && typedUrl)
    throw invalid("Give the metadata's URL or its file, and not both.");
  if (typedUrl === "" && old?.metadataUrl && !wanted.metadata)
    throw invalid("Choose a metadata file to take the place of the URL.");
  const newUrl = typedUrl ? urlOf("The metadata's address", typedUrl) : undefined;
  const idp = wanted.metadata
    ? await readMetadata(wanted.metadata)
    : newUrl
      ? await fetchMetadata(app, newUrl)
      : old?.idp;
  if (!idp) throw invalid("Give the metadata's URL, or choose its file.");
  return {
    protocol: "saml",
    ...sharedOf(wanted, old),
    idp,
    metadataUrl: wanted.metadata ? undefined : (newUrl ?? old?.metadataUrl),
    subjectName: textOf("The name for the user's ID", wanted.subjectName, old?.subjectName),
  };
}

/** PowerShell saves a file as UTF-16. */
async function readMetadata(bytes: Uint8Array): Promise<IdentityProvider> {
  const { parseMetadata, MAX_METADATA_BYTES } = await import("../../protocol/saml");
  if (bytes.length > MAX_METADATA_BYTES)
    throw invalid(`The metadata is over ${MAX_METADATA_BYTES} bytes.`);
  const encoding = detect(bytes)?.startsWith("UTF-16") ? "utf-16" : "utf-8";
  return parseMetadata(iconv.decode(Buffer.from(bytes), encoding));
}

async function fetchMetadata(app: App, url: string): Promise<IdentityProvider> {
  const { parseMetadata } = await import("../../protocol/saml");
  const { METADATA_HEADERS: headers } = await import("./saml/strategy");
  const http = createHttp({
    fetch: publicFetch(app.outside),
    now: app.now,
    watch: { record: () => {} },
    timeoutSeconds: 10,
    metadataTimeoutSeconds: 10,
  });
  return http("discovery", url, { headers }, (reply) => {
    if (!reply.ok) throw httpFailure(reply);
    return parseMetadata(reply.text);
  });
}
