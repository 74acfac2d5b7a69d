// The clients that an app declares in auth.config.ts.
import { isRedirectUri } from "../protocol/redirect-uris";
import { isSecureUrl } from "../protocol/urls";

const MIN_SECRET_LENGTH = 32;

export interface DeclaredClient {
  /** The consent page shows it as one of the app's own. */
  name: string;
  /** For the code flow. On loopback, any port matches. */
  redirectUris?: string[];
  /** Lets it sign in with a device code, as a command line does. */
  device?: boolean;
  /** For a backend, which may then introspect tokens. While its value is undefined, the client is refused. */
  secret?: string | undefined;
  /** That backend's URL, if clients are to get tokens for it. It is told of those alone. */
  resource?: string;
}

export interface OAuthServerOptions {
  /** By client id. */
  clients?: Record<string, DeclaredClient>;
}

export function* oauthServerProblems({ clients = {} }: OAuthServerOptions = {}): Generator<string> {
  for (const [id, { name, redirectUris = [], secret, resource }] of Object.entries(clients)) {
    const option = `oauthServer.clients.${id} in auth.config.ts`;
    if (!/^[a-z\d][\w.-]{0,63}$/i.test(id))
      yield `${option} must have an id of letters, digits and the marks _ . -`;
    if (typeof name !== "string" || !name.trim()) yield `${option} needs a name`;
    for (const uri of redirectUris.filter((one) => !isRedirectUri(one)))
      yield `${option} has the redirect ${JSON.stringify(uri)}, but takes only HTTPS, HTTP on loopback or an app's own scheme, with no fragment and none of OAuth's own parameters`;
    if (secret && secret.length < MIN_SECRET_LENGTH)
      yield `${option} must have a secret of ${MIN_SECRET_LENGTH} characters or more`;
    if (resource !== undefined && (!isSecureUrl(resource) || /[?#]/.test(resource)))
      yield `${option} must have an HTTPS URL as its resource, with no query or fragment`;
  }
}
