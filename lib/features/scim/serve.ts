// Answers a SCIM request. Its token names the organization, and no cookie counts.
import { unescape as decode } from "node:querystring";
import { noteRefusal } from "../../http/refused-attempts";
import { readCapped } from "../../protocol/body";
import { cleanText } from "../../protocol/claims";
import { type ExactCode, messageFor } from "../../protocol/error-codes";
import { isObject, type JsonObject, parseJson } from "../../protocol/json";
import type { App } from "../../runtime/app";
import { bestEffort, report } from "../../runtime/failures";
import { BASE_PATH, findToken, noteError, noteUse } from "./directories";
import { resourceTypes, schemas, serviceProviderConfig } from "./discovery";
import type { Endpoint } from "./endpoint";
import { invalid, notFound, ScimError, unauthorized, unavailable } from "./errors";
import { groups } from "./groups";
import { MAX_BODY_BYTES } from "./limits";
import { failure } from "./responses";
import { users } from "./users";

const ENDPOINTS = new Map<string, Endpoint>([
  ["users", users],
  ["groups", groups],
  ["schemas", schemas],
  ["resourcetypes", resourceTypes],
  ["serviceproviderconfig", serviceProviderConfig],
]);

/** What a hook has said is for the app's log, and not for its customer. */
const REFUSALS: Partial<Record<ExactCode, string>> = {
  join_refused: "This app did not let the user join. The organization may have no seat left.",
  account_not_allowed: "This app did not let an account be made for the user.",
  account_disabled: "An admin of this app has disabled the user's account.",
  too_many_organizations: "The user is in too many organizations.",
};

export async function serve(app: App, request: Request): Promise<Response> {
  const { pathname, searchParams } = new URL(request.url);
  const path = pathname.slice(pathname.indexOf(BASE_PATH) + BASE_PATH.length);
  let organizationId: string | undefined;
  try {
    organizationId = await authenticate(app, request);
    return await dispatch(app, request, organizationId, path, searchParams);
  } catch (thrown) {
    const error = thrown instanceof ScimError ? thrown : await explain(app, thrown, organizationId);
    if (organizationId) await keepError(app, organizationId, request.method, path, error);
    return failure(error);
  }
}

/** Resolves to the organization's id. */
async function authenticate(app: App, { headers }: Request): Promise<string> {
  const token = /^Bearer +(\S{1,200})$/i.exec(headers.get("authorization") ?? "")?.[1];
  const row = token && (await findToken(await app.store.open(), token, app.now()));
  if (!row) {
    await noteRefusal(app, "api_token", "unauthenticated", { detail: "SCIM" });
    throw unauthorized();
  }
  await bestEffort(app, "noting a SCIM token's use", () => noteUse(app, row, app.now()));
  return row.organization_id;
}

async function dispatch(
  app: App,
  request: Request,
  organizationId: string,
  path: string,
  query: URLSearchParams,
): Promise<Response> {
  const [name = "", id = "", ...rest] = path
    .split("/")
    .filter(Boolean)
    .map((part) => decode(part));
  const endpoint = ENDPOINTS.get(name.toLowerCase());
  const handlers = id ? endpoint?.one : endpoint?.all;
  if (!handlers || rest.length > 0) throw notFound("endpoint");
  if (id && endpoint?.mayHave?.(id) === false) throw notFound("resource");

  const method = request.method === "HEAD" ? "GET" : request.method;
  const handle = handlers[method];
  const allow = Object.keys(handlers).join(", ");
  if (!handle) throw new ScimError(405, `This path takes ${allow}.`, undefined, { allow });
  const body = method === "GET" || method === "DELETE" ? {} : await bodyOf(request);
  return handle({ app, db: await app.store.open(), organizationId, id, query, body });
}

/** Whatever its content type says, since clients differ on that. */
async function bodyOf(request: Request): Promise<JsonObject> {
  const text = await readCapped(request, MAX_BODY_BYTES);
  if (text === undefined) throw new ScimError(413, `A request can have ${MAX_BODY_BYTES} bytes.`);
  const body = parseJson(text);
  if (!isObject(body)) throw invalid("invalidSyntax", "The body must be a JSON object.");
  return body;
}

async function explain(app: App, thrown: unknown, organizationId?: string): Promise<ScimError> {
  const code = await report(app, "SCIM request refused", thrown);
  await noteRefusal(app, "api_token", code, { organizationId, detail: "SCIM" });
  const refusal = REFUSALS[code];
  if (refusal) return new ScimError(403, refusal);
  if (code === "store_unavailable") return unavailable(messageFor(code));
  return new ScimError(500, messageFor("internal_error"));
}

/** For the owners' page. A client looks for what is not there as a matter of course. */
async function keepError(
  app: App,
  organization_id: string,
  method: string,
  path: string,
  { status, message }: ScimError,
): Promise<void> {
  const isLookup = status === 404 && (method === "GET" || method === "HEAD");
  // A database that is down or held up would only make the answer wait once more.
  if (isLookup || status === 401 || status === 503) return;
  const row = {
    organization_id,
    method,
    path: cleanText(path),
    status,
    detail: message.toWellFormed(),
  };
  await bestEffort(app, "keeping a SCIM error", () =>
    noteError(app, { ...row, created_at: app.now() }),
  );
}
