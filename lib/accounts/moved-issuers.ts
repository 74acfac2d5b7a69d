import { sql } from "kysely";
import type { OAuth2Options } from "../protocol/oauth2/options";
import type { OidcClient } from "../protocol/oidc/client";
import type { OidcOptions } from "../protocol/oidc/options";
import type { Provider } from "../protocol/provider";
import { impliedIssuer } from "../protocol/urls";
import type { Db, IdentityRow } from "../store/schema";

/** Only a provider with an issuer for each tenant comes near this. */
const MAX_ISSUERS = 5000;

/** Where a hop goes on from. Each connection has an issuer of its own, and one hop passes them all. */
const FURTHER = sql`case when hops.issuer like 'sso:sso%' then 'sso:z' else hops.issuer end`;

export interface MovedIssuer {
  provider: string;
  stored: string;
  current: string;
}

/** The providers whose identities are stored under an issuer that no provider has any more. */
export async function findMovedIssuers(
  db: Db,
  providers: (Provider & { id: string })[],
): Promise<MovedIssuer[]> {
  const rows = await storedIssuers(db);
  const issuers = await Promise.all(providers.map((one) => issuerOf(one).catch(() => undefined)));
  return providers.flatMap(({ id, options }, index) => {
    const current = issuers[index];
    // A developer who has named an issuer that is in use has already decided.
    const isSettled = options.canonicalIssuer && rows.some(({ issuer }) => issuer === current);
    const left = rows.find(({ provider, issuer }) => provider === id && !issuers.includes(issuer));
    return current && left && !isSettled ? { provider: id, stored: left.issuer, current } : [];
  });
}

/** Each issuer, with one identity's provider. It hops along the index, and never scans the table. */
async function storedIssuers(db: Db): Promise<Pick<IdentityRow, "issuer" | "provider">[]> {
  const { rows } = await sql<IdentityRow>`
    with recursive hops (issuer, hop) as (
      select min(issuer), 1 from identities
      union all
      select (select min(issuer) from identities where issuer > ${FURTHER}), hop + 1
      from hops where issuer is not null and hop < ${sql.lit(MAX_ISSUERS)}
    )
    select issuer,
      (select provider from identities where issuer = hops.issuer order by subject limit 1) as provider
    from hops where issuer is not null`.execute(db);
  return rows;
}

/** The issuer that a sign-in would be stored under. Undefined if it differs from token to token. */
async function issuerOf({ options, strategy }: Provider): Promise<string | undefined> {
  const given: Partial<OidcOptions & OAuth2Options> = options;
  if (given.issuerOf) return undefined;
  if (given.canonicalIssuer) return given.canonicalIssuer;
  if ("server" in strategy) return (await (strategy as OidcClient).server.metadata()).issuer;
  return given.issuer ?? impliedIssuer(given.authorizeUrl ?? "", await given.baseUrl?.());
}
