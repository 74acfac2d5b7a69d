import type { ErrorCode } from "../error-codes";
import { AuthError, invalidResponse } from "../errors";
import { httpFailure, type Reply } from "../http";
import { at, isObject, type JsonObject, parseJson } from "../json";

const CLIENT_AT_FAULT =
  /^(invalid_client|unauthorized_client|incorrect_client_credentials|bad_client_secret|invalid_client_id)$/;
const SERVER_AT_FAULT = /^(server_error|temporarily_unavailable)$/;

/** JSON or form-encoded, whatever the content type claims. */
function parseBody(text: string): unknown {
  const isForm = /^[\w.-]+=.*$/.test(text.trim());
  return isForm ? Object.fromEntries(new URLSearchParams(text.trim())) : parseJson(text);
}

/** Only the provider's error code is kept. Its description can echo a code or a secret. */
export function errorName(value: unknown): string {
  return typeof value === "string" && /^[A-Za-z_.-]{1,64}$/.test(value)
    ? value
    : "an unnamed error";
}

/** The body of a reply that reports no error, in its status or inside a 200. */
export function acceptedBody(reply: Reply, refusal: ErrorCode): unknown {
  const body = parseBody(reply.text);
  const error = at(body, "error.type") || at(body, "error") || at(body, "error_type");
  // Some APIs always send an error member, with this code when all is well.
  const isError = error && at(error, "code") !== "ok";
  if (reply.ok && !isError && at(body, "ok") !== false) return body;

  const name = errorName(error);
  const { status } = reply;
  const detail = `HTTP ${status}, ${name}`;
  if (CLIENT_AT_FAULT.test(name)) {
    throw new AuthError("client_rejected", detail, { failure: { kind: "configuration", status } });
  }
  if (SERVER_AT_FAULT.test(name)) {
    throw new AuthError("provider_unavailable", detail, { failure: { kind: "http", status } });
  }
  // With no error body, these come from a wrong URL or a gateway and not from the provider's logic.
  const isAboutVisitor =
    isObject(body) || status === 400 || (refusal === "profile_refused" && status <= 403);
  throw isAboutVisitor ? new AuthError(refusal, detail) : httpFailure(reply);
}

export function acceptedObject(reply: Reply, refusal: ErrorCode): JsonObject {
  const body = acceptedBody(reply, refusal);
  if (isObject(body)) return body;
  throw invalidResponse("the answer is neither a JSON object nor a form");
}
