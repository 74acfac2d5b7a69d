import { sql } from "kysely";

/** The numbers from 1 to `count`, as the column n of `numbers`. */
export const numbers = (count: number) =>
  `(with recursive numbers (n) as (select 1 union all select n + 1 from numbers where n < ${count}) select n from numbers) as numbers`;

/** Adds the users u1, u2 and so on, who are newer than all others, and may make them members. */
export async function addCrowd(site, count: number, organizationId?: string) {
  const [from, at] = [`from ${numbers(count)}`, site.clock.now() + 1000];
  const statements = [
    `insert into users (id, profile_identity_id, name, email, email_verified, created_at)
      select 'u' || n, 'i' || n, 'Pat Number' || n, 'p' || n || '@crowd.test', 1, ${at} ${from}`,
    `insert into identities (id, user_id, issuer, subject, provider, claims, additional_claims, roles, created_at, last_used_at)
      select 'i' || n, 'u' || n, 'test', 's' || n, 'test', '{}', '{}', '[]', 1, 1 ${from}`,
  ];
  if (organizationId)
    statements.push(
      `insert into foyer_members (organization_id, user_id, role, created_at)
        select '${organizationId}', 'u' || n, 'member', ${at} ${from}`,
    );
  await site.app.store.transaction([], async (db) => {
    for (const statement of statements) await sql.raw(statement).execute(db);
  });
}
