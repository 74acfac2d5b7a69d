/** A pattern such as "/blog/[slug]", made ready to match paths. */
export interface CompiledPattern {
  matcher: RegExp;
  /** Of the patterns that match a path, Next tries the one that sorts first. */
  rank: string;
  /** False for a segment such as "[id].json", which Next may or may not read as a parameter. */
  isCertain: boolean;
}

/** Next tries a fixed segment first, and then these in their order. */
const PARAMETERS = [
  { form: /^\[[^.[\]][^[\]]*\]$/, matches: "/[^/]+" },
  { form: /^\[\.{3}[^[\]]+\]$/, matches: "/.+" },
  { form: /^\[\[\.{3}[^[\]]+\]\]$/, matches: "(/.+)?" },
];
const PARTLY_A_PARAMETER = /^([^[]*)\[.+\]([^\]]*)$/;

const literal = (text: string): string => text.replace(/[^\w-]/g, "\\$&");

export function compile(pattern: string): CompiledPattern {
  let [source, rank, isCertain] = ["", "", true];
  for (const segment of pattern.split("/").filter(Boolean)) {
    const parameter = PARAMETERS.find(({ form }) => form.test(segment));
    const [isPartial, prefix = "", suffix = ""] = PARTLY_A_PARAMETER.exec(segment) ?? [];
    if (parameter) {
      source += parameter.matches;
      rank += PARAMETERS.indexOf(parameter) + 2;
    } else if (isPartial) {
      const middle = segment.includes("[...") ? ".*" : "[^/]+";
      source += `/${literal(prefix)}${middle}${literal(suffix)}`;
      rank += 0;
      isCertain = false;
    } else {
      source += `/${literal(segment)}`;
      rank += 1;
    }
  }
  return { matcher: new RegExp(`^${source}/?$`, "s"), rank, isCertain };
}

export const INTERCEPTION_MARKER = /(?<=\/)(\(\.{1,3}\))+/;

/** For "/feed/(..)photo/[id]": a link from "/feed" or below it, to "/photo/[id]". */
export function interceptionIn(pattern: string): { from: string; target: string } {
  const marker = INTERCEPTION_MARKER.exec(pattern)?.[0] ?? "";
  const index = pattern.search(INTERCEPTION_MARKER);
  const from = pattern.slice(0, index - 1);
  const names = from.split("/");
  const levelsUp = marker.split("(..)").length - 1;
  const base = marker === "(...)" ? [] : names.slice(0, names.length - levelsUp);
  return { from, target: `${base.join("/")}/${pattern.slice(index + marker.length)}` };
}
