import { AuthError, quote } from "../protocol/errors";
import { MAX_METADATA_BYTES } from "../protocol/saml/limits";

export const MAX_FORM_BYTES = 64 * 1024;
/** In UTF-16 units, as it arrives. Most fields have a lower limit of their own, which is checked after this one. */
export const MAX_FIELD_LENGTH = 4096;
export const MAX_FIELDS = 200;
const MAX_NAME_LENGTH = 100;

/** Nobody types these: they are a passkey's answer, a provider's token, and links. */
const LONG_FIELDS = new Map([
  ["answer", 32_768],
  ["logout_token", 16_384],
  ["returnTo", 16_384],
  ["target_link_uri", 16_384],
  ["page", 16_384],
]);

/** In bytes. They do not count towards the form's own limit. */
const FILES = new Map([["metadata", MAX_METADATA_BYTES]]);

export function maxLengthOf(field: string): number {
  return LONG_FIELDS.get(field) ?? MAX_FIELD_LENGTH;
}

/** Every route and form calls this before it reads any field. */
export function requireWithinLimits(fields: Iterable<[string, string | File]>): void {
  let [count, total] = [0, 0];
  for (const [name, value] of fields) {
    const maxBytes = typeof value === "string" ? undefined : FILES.get(name);
    const [length, max] = [
      typeof value === "string" ? value.length : value.size,
      maxBytes ?? maxLengthOf(name),
    ];
    if (maxBytes === undefined) total += length;
    if (++count > MAX_FIELDS) refuse(`over ${MAX_FIELDS} fields`);
    if (name.length > MAX_NAME_LENGTH)
      refuse(`a field's name is over ${MAX_NAME_LENGTH} characters`);
    if (length > max) refuse(`${quote(name)} is over ${max} ${maxBytes ? "bytes" : "characters"}`);
    if (total > MAX_FORM_BYTES) refuse(`over ${MAX_FORM_BYTES} bytes`);
  }
}

function refuse(cause: string): never {
  throw new AuthError("request_too_large", cause);
}
