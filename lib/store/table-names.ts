// Imports nothing, so that a tool's configuration can load it.

/** Those of the first migration. Each later table starts with foyer_. */
const UNPREFIXED_TABLES = [
  "activity",
  "identities",
  "migrations",
  "provider_documents",
  "provider_tokens",
  "sessions",
  "spent_values",
  "unlinked_identities",
  "users",
];

/** For drizzle-kit's `tablesFilter`. It offers to drop each table that it sees and does not know. */
export const exceptFoyerTables: string[] = [...UNPREFIXED_TABLES, "foyer_*"].map(
  (name) => `!${name}`,
);

export function isFoyerTable(name: string): boolean {
  return UNPREFIXED_TABLES.includes(name) || name.startsWith("foyer_");
}
