// Client ID metadata documents: a client's id is the URL of what it says of itself.
import { isObject } from "../../protocol/json";
import { hasPlainHost } from "../../protocol/redirect-uris";
import type { App } from "../../runtime/app";
import type { OAuthClientRow } from "../../store/oauth-rows";
import { type ClientMetadata, DOCUMENT_METHODS, parseClientMetadata } from "./client-metadata";
import { type Age, currentCopy } from "./copies";
import { OAuthError } from "./errors";

const invalid = (cause: string): OAuthError =>
  new OAuthError("invalid_client", `The client's metadata document was refused. ${cause}`);

export function currentDocument(
  app: App,
  id: string,
  copy: OAuthClientRow | undefined,
  age: Age,
): Promise<ClientMetadata> {
  const url = URL.parse(id);
  if (url?.href !== id || !hasPlainHost(url) || url.pathname === "/" || id.includes("#"))
    throw invalid("Its id must be a URL in its usual form, with a path and no fragment.");
  return currentCopy(app, { id, url: id, copy, parse: (body) => parseDocument(id, body) }, age);
}

function parseDocument(id: string, body: unknown): ClientMetadata {
  if (!isObject(body) || body.client_id !== id)
    throw invalid("It must be a JSON object whose client_id is its own URL.");
  if (body.client_secret) throw invalid("It must not have a secret.");
  let metadata: ClientMetadata;
  try {
    metadata = parseClientMetadata(body, DOCUMENT_METHODS, "none");
  } catch (error) {
    throw error instanceof OAuthError ? invalid(error.message) : error;
  }
  if (!metadata.name) throw invalid("It needs a client_name.");
  return metadata;
}
