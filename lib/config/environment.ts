/** Variables with no spaces or quotes around their values, and none that is empty. */
export type Environment = Readonly<Record<string, string | undefined>>;

/** One pair of quotes around the whole value, and perhaps a comment. Only JSON has more inside. */
const QUOTED = /^(["'])(\{[\s\S]*\}|(?:\\\1|(?!\1)[\s\S])*)\1(?:\s+#.*)?$/;
const SEALING_SECRETS = ["AUTH_SECRET", "AUTH_REDIRECT_PROXY_SECRET"];
const MIN_SECRET_LENGTH = 32;

/** `docker run --env-file` and a host's dashboard pass on the quotes that Next's loader drops. */
export function cleanEnvironment(raw: Environment): Environment {
  const entries = Object.entries(raw).map(([name, value]) => [name, clean(name, value?.trim())]);
  return Object.fromEntries(entries.filter(([, value]) => value));
}

export function isQuoted(value: string): boolean {
  return QUOTED.test(value);
}

function clean(name: string, value = ""): string {
  const [, quote, inner] = QUOTED.exec(value) ?? [];
  if (quote === undefined || inner === undefined) return value;
  const bare = clean("", inner.trim());
  if (!bare) return "";
  // Identities are stored under this very text, with any quotes that it had.
  if (name.endsWith("_CANONICAL_ISSUER")) return value;
  return SEALING_SECRETS.includes(name) ? withQuotedSecrets(bare, value, quote) : bare;
}

/**
 * Older versions took the quotes for part of the secret, and what they sealed must still open. So
 * those spellings follow as old secrets, which they remain when "old" is rotated to "new,old".
 */
function withQuotedSecrets(bare: string, given: string, quote: string): string {
  const split = (list: string): string[] => list.split(",").map((secret) => secret.trim());
  const isLongEnough = (secret: string): boolean => secret.length >= MIN_SECRET_LENGTH;
  const secrets = split(bare).filter(Boolean);
  // The quotes may be all that makes it long enough.
  if (!secrets.every(isLongEnough)) return given;
  const quoted = [...split(given), ...secrets.map((secret) => quote + secret + quote)];
  return [...new Set([...secrets, ...quoted.filter(isLongEnough)])].join(",");
}
