import { json } from "../../http/responses";
import type { JsonObject } from "../../protocol/json";
import { ScimError } from "./errors";

const MESSAGES = "urn:ietf:params:scim:api:messages:2.0";

export function answer(
  body: JsonObject,
  status = 200,
  headers: Record<string, string> = {},
): Response {
  return json(body, status, { "content-type": "application/scim+json", ...headers });
}

export function list(
  resources: JsonObject[],
  totalResults = resources.length,
  startIndex = 1,
): Response {
  return answer({
    schemas: [`${MESSAGES}:ListResponse`],
    totalResults,
    startIndex,
    itemsPerPage: resources.length,
    Resources: resources,
  });
}

export function failure({ status, scimType, message, headers }: ScimError): Response {
  const body = {
    schemas: [`${MESSAGES}:Error`],
    status: String(status),
    scimType,
    detail: message,
  };
  return answer(body, status, headers);
}

export function turnedOff(): Response {
  return failure(new ScimError(404, "This app has not turned SCIM on."));
}
