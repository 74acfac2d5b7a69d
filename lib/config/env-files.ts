import { readFileSync } from "node:fs";

/** The files that Next loads, the strongest first. */
export function envFileNames(mode: "development" | "production"): string[] {
  return [`.env.${mode}.local`, ".env.local", `.env.${mode}`, ".env"];
}

/** What Next would silently misread in an env file. Names variables, never their values. */
export function envFileProblems(
  path: string,
  loaded: Record<string, string | undefined>,
): string[] {
  const text = readIfPresent(path);
  if (text.includes("\0"))
    return [`${path} is saved as UTF-16, which Next cannot read. Save it as UTF-8`];

  const assignments = text.matchAll(/^\s*(?:export\s+)?((?:AUTH|DATABASE)_\w+)\s*=[ \t]*(.*)$/gm);
  return [...assignments].flatMap(([, name = "", rest = ""]) => {
    const quoted = /^(["'`])(.*?)\1/.exec(rest)?.[2];
    const value = quoted ?? rest.replace(/(^|\s)#.*/, "");
    const references = [...value.matchAll(/(?<!\\)\$\{?(\w+)(:-)?/g)];
    if (references.some(([, other = "", fallback]) => !fallback && loaded[other] === undefined)) {
      return `${name} in ${path} has a $, which Next reads as another variable even inside quotes. Write \\$`;
    }
    if (quoted === undefined && value.includes("#")) {
      return `${name} in ${path} has a #, which starts a comment. Put the value in quotes`;
    }
    if (/^[“”‘’]/.test(value)) return `${name} in ${path} is in curly quotes. Use straight ones`;
    return [];
  });
}

function readIfPresent(path: string): string {
  try {
    return readFileSync(/* turbopackIgnore: true */ path, "utf8");
  } catch {
    return "";
  }
}
