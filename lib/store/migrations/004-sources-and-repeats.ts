import { domainToASCII, domainToUnicode } from "node:url";
import { sql } from "kysely";
import type { Db, DialectName, Migration } from "../schema";

export const sourcesAndRepeats: Migration = async (db, dialect) => {
  const statements = [
    "alter table foyer_invitations add sender_id text",
    "alter table foyer_invitations add sender_roles text",
    "create index foyer_invitations_by_sender on foyer_invitations (sender_id)",
    // The admin log knows who sent each, though not by which role.
    `update foyer_invitations set sender_id = (
      select actor_id from foyer_admin_log
      where action = 'invite' and subject = foyer_invitations.email and user_id is null
      order by created_at desc limit 1
    )`,
    `delete from foyer_invitations where
      sender_id in (select id from users where foyer_disabled_at is not null)
      or sender_id in (select user_id from foyer_admin_log where action = 'delete')
      or exists (
        select 1 from foyer_admin_log as log
        where log.user_id = sender_id and log.action = 'revoke' and log.detail = 'admin'
          and log.created_at >= foyer_invitations.created_at
      )`,

    "alter table foyer_email_codes add asker text",
    "alter table foyer_email_codes add seed text",
    "alter table foyer_email_codes add last_wrong_hash text",
    "create index foyer_email_codes_by_asker on foyer_email_codes (asker)",

    "alter table spent_values add foyer_use text",
  ];
  for (const statement of statements) await sql.raw(statement).execute(db);

  await respell(db, dialect, "identities", "verified_email");
  await respell(db, dialect, "foyer_conflicts", "email");
  await respell(db, dialect, "foyer_releases", "email");
};

/** Puts international domains in ASCII. It has its own copy of the rule, since it must never change. */
async function respell(db: Db, dialect: DialectName, table: string, column: string): Promise<void> {
  const [from, email] = [sql.table(table), sql.ref(column)];
  const isForeign =
    dialect === "sqlite" ? sql`${email} glob '*@*[^ -~]*'` : sql`${email} ~ '@.*[^ -~]'`;
  const { rows } = await sql<{ old: string }>`
    select distinct ${email} as old from ${from} where ${isForeign}`.execute(db);

  for (const { old } of rows) {
    const ascii = old.replace(/(?<=[@.])[^@.]+(?!.*@)/g, (label) =>
      domainToUnicode(domainToASCII(label)) === label ? domainToASCII(label) : label,
    );
    if (ascii === old) continue;
    // The address is part of this table's key, so a release in both spellings becomes one.
    if (table === "foyer_releases")
      await sql`delete from foyer_releases where email = ${old} and (issuer, subject, user_id) in
        (select issuer, subject, user_id from foyer_releases where email = ${ascii})`.execute(db);
    await sql`update ${from} set ${email} = ${ascii} where ${email} = ${old}`.execute(db);
  }
}
