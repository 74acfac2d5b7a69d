import { parseUrl } from "./parse-url";

/** What dashboards print in place of a plain URL, and the usual slips. The first match wins. */
const MISTAKES: [RegExp, string][] = [
  [/^(\w+=\S+\s+)?psql\s/, "is a psql command. Use only a postgres://… URL, with no quotes"],
  [/^(export\s+)?[A-Z_]+=/, "starts with a variable's name. Keep only the URL after the ="],
  [/^["'`]/, "starts with a quote. Remove the quotes around the URL"],
  [
    /^\$|\$\{\{/,
    "has a reference to another variable, which was not filled in. Check that variable's name, or paste its value",
  ],
  [/^jdbc:/, "is a JDBC URL. Write it as postgres://user:password@host:port/database"],
  [
    /^prisma(\+postgres)?:/,
    "is a URL that only Prisma's client can use. Use the database's direct postgres://… URL",
  ],
  [
    /^libsql:|^\w+:\/\/[^/]*\.turso\.io/,
    "names a Turso or libSQL server, which Foyer cannot use. Set it to file:<path> or postgres://…",
  ],
  [/^postgres(ql)?\+\w+:/, "names a driver after a +. Start it with postgres://"],
  [/^sqlite3?:/, "starts with sqlite:. Write it as file:<path>"],
  [
    /^https?:/,
    "is a web address, such as that of a project's API. Use the database's connection string, postgres://…",
  ],
  [
    /^(host|server|user|user id|dbname)\s*=/i,
    "is a list of keys and values. Write it as postgres://user:password@host:port/database",
  ],
  [
    /^(?!file:)[\w-]+(\.[\w-]+){2,}(:\d+)?$/,
    "is only a host. Write it as postgres://user:password@host:port/database",
  ],
  [/^(?!file:.|postgres(ql)?:\/\/)/, "must be file:<path> or postgres://…"],
  [
    /^postgres\w*:\/\/[^:@/]*:(\[[\w -]*password\]|<[\w -]*password>|\*{4,})@/i,
    "has a placeholder for its password. Put the real one there, with no brackets",
  ],
  [
    /^postgres\w*:\/\/([^/]*@)?[^/?@]*,[^/?@]*([/?]|$)/,
    "lists several hosts. Name the primary alone",
  ],
];

/** Never quotes the URL, which holds a password. */
export function databaseUrlProblem(url: string): string | undefined {
  const mistake = MISTAKES.find(([pattern]) => pattern.test(url))?.[1];
  if (mistake || url.startsWith("file:")) return mistake;

  // The driver also takes a user with no host, for a Unix socket.
  const parsed = parseUrl(url) ?? parseUrl(url.replace("@/", "@socket/"));
  // A password such as 12/ab or a@b#c leaves a valid URL, whose host is a piece of the password.
  const isCut =
    parsed && (/@.*[.:/]/.test(parsed.pathname + parsed.hash) || /^\?[^=]*@/.test(parsed.search));
  return parsed && !isCut
    ? undefined
    : "is not a valid URL. Percent-encode any / ? or # in its password";
}
