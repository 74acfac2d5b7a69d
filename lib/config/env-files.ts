import { readFileSync, statSync } from "node:fs";
import { type Environment, isQuoted } from "./environment";

/** A quoted value may run over several lines. Any other ends with its line. */
const ASSIGNMENT =
  /^\s*(?:export\s+)?([\w.-]+)(?:\s*=|: )[^\S\r\n]*(?:(["'`])((?:\\\2|(?!\2)[\s\S])*)\2[^\S\r\n]*(?:#.*)?$|(.*))/gm;
const OUR_NAME = /\b(AUTH_\w+|DATABASE_URL|HTTPS_PROXY)\b/;
const READ_BY_OTHERS = ["BASE_PATH", "HOSTNAME", "NODE_EXTRA_CA_CERTS", "PORT"];

/** The files that Next loads, the strongest first. */
export function envFileNames(mode: "development" | "production"): string[] {
  return [`.env.${mode}.local`, ".env.local", `.env.${mode}`, ".env"];
}

/** What Next would silently misread in an env file. Names variables, never their values. */
export function envFileProblems(path: string, loaded: Environment): string[] {
  const text = readIfPresent(path);
  if (text.includes("\0"))
    return [`${path} is saved as UTF-16, which Next cannot read. Save it as UTF-8`];

  const misread = [...text.matchAll(ASSIGNMENT)].flatMap(([, name = "", , quoted, bare = ""]) => {
    if (!OUR_NAME.test(name)) return [];
    const value = quoted ?? bare.replace(/(^|\s)#.*/, "").trim();
    const fault =
      (quoted === undefined ? quotingFault(value) : undefined) ?? valueFault(name, value, loaded);
    return fault ? `${name} in ${path} ${fault}` : [];
  });
  const otherLines = text.replace(ASSIGNMENT, "").split(/[\r\n]/);
  const skipped = otherLines.flatMap((line) => {
    const name = OUR_NAME.exec(line.replace(/[#=].*/, ""))?.[0];
    return name ? `${name} in ${path} is on a line that Next skips. Write it as ${name}=value` : [];
  });
  return [...misread, ...skipped];
}

/**
 * What is left of an env file's syntax in variables that reached the process some other way, as
 * through `docker run --env-file`. Each could be meant, so these are doubts. Names no value.
 */
export function keptSyntaxProblems(raw: Environment): string[] {
  return Object.entries(raw).flatMap(([name, value = ""]) => {
    const fault = keptSyntax(name, value.trim());
    return fault ? `${name} ${fault}` : [];
  });
}

function keptSyntax(name: string, value: string): string | undefined {
  if (READ_BY_OTHERS.includes(name) && isQuoted(value))
    return "is in quotes, which Node and Next take for part of it. Remove them";
  if (!OUR_NAME.test(name)) return undefined;
  if (name.endsWith("_CANONICAL_ISSUER") && isQuoted(value))
    return "is in quotes, which count as part of the issuer. Remove them, unless people have signed in since it was set";
  // Any text will do for a sealing secret, and to change it would sign everyone out.
  if (name === "AUTH_SECRET") return undefined;
  if (value.includes("\\$"))
    return "has a \\ before a $, which only Next's own env files need. Remove the \\";
  if (isQuoted(value)) return undefined;
  if (/^[“”„‘’]/.test(value)) return "is in curly quotes. Remove them";
  if (/^(["'])(?![\s\S]*\1)/.test(value))
    return "has a quote that does not close. Put the whole value on one line";
  if (/^(["']).*\1[\s,]+\1/.test(value))
    return "has quotes around each item, which count as part of it. Quote the whole list once";
  if (/\s#/.test(value)) return "has a comment, which counts as part of it. Give that its own line";
  return undefined;
}

function quotingFault(value: string): string | undefined {
  if (/^[“”„‘’]/.test(value)) return "is in curly quotes. Use straight ones";
  if (/^["'`]/.test(value))
    return "has a quote that does not close at its end. End the value with the closing quote";
  if (value.includes("#")) return "has a #, which starts a comment. Put the value in quotes";
  if (/^(-----BEGIN [A-Z ]+-----|\{)$/.test(value))
    return "runs over several lines, and Next reads only the first. Put the value in quotes";
  return undefined;
}

function valueFault(name: string, value: string, loaded: Environment): string | undefined {
  if (value.includes("\uFFFD")) return "has a character that is not UTF-8. Save the file as UTF-8";
  if (/[\u200B\u2060\u00AD]/.test(value)) return "has an invisible character. Type the value again";
  if (/^AUTH_\w+_(ID|SECRET)$/.test(name) && /[^\p{ASCII}]/u.test(value.trim()))
    return "has a character that is not ASCII, as no client id or secret may. Copy the value again";

  const references = [...value.matchAll(/(?<!\\)\$(\{?)(\w+)(:-)?/g)];
  const isAccident = references.some(([whole, brace, other = "", fallback]) => {
    // In the middle of a secret, even the name of a variable that exists is there by chance.
    if (name.endsWith("_SECRET") && !brace && whole !== value) return true;
    return !fallback && loaded[other] === undefined;
  });
  return isAccident
    ? "has a $, which Next reads as another variable even inside quotes. Write \\$"
    : undefined;
}

function readIfPresent(path: string): string {
  try {
    // A secrets manager may serve the file as a pipe, and a second read of that could wait for ever.
    if (!statSync(/* turbopackIgnore: true */ path).isFile()) return "";
    return readFileSync(/* turbopackIgnore: true */ path, "utf8");
  } catch {
    return "";
  }
}
