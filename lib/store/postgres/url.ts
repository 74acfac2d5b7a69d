export interface PostgresUrl {
  connectionString: string;
  /** Prisma's parameter, which pg ignores. */
  schema?: string;
}

/** Takes out the parameters that other clients know and pg does not. */
export function parsePostgresUrl(url: string): PostgresUrl {
  // Not `new URL`, which refuses a user with no host, as for a Unix socket.
  const [base = "", query = ""] = url.split(/\?(.*)/s);
  const parameters = new URLSearchParams(query);
  const schema = parameters.get("schema") || undefined;
  if (parameters.get("sslrootcert") !== "system") return { connectionString: url, schema };

  // pg would look for a file of that name. With none, it uses the authorities that Node trusts.
  const others = query.split("&").filter((pair) => pair !== "sslrootcert=system");
  if (!parameters.has("sslmode")) others.push("sslmode=verify-full");
  return { connectionString: `${base}?${others.join("&")}`, schema };
}
