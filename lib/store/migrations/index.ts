import type { Migration } from "../schema";
import { accounts } from "./001-accounts";
import { admin } from "./002-admin";
import { emailAndPasskeys } from "./003-email-and-passkeys";
import { sourcesAndRepeats } from "./004-sources-and-repeats";
import { rateLimits } from "./005-rate-limits";
import { credentials } from "./006-credentials";
import { organizationsAndTokens } from "./007-organizations-and-tokens";
import { imports } from "./008-imports";
import { grantsAndEffects } from "./009-grants-and-effects";
import { searchAndDeletion } from "./010-search-and-deletion";
import { impersonationAndTrail } from "./011-impersonation-and-trail";
import { rolesAndOwnEvents } from "./012-roles-and-own-events";
import { connections } from "./013-connections";
import { directories } from "./014-directories";
import { oauthServer } from "./015-oauth-server";
import { signingKeys } from "./016-signing-keys";
import { withIndexes } from "./with-indexes";

/**
 * Foyer's own; a developer's go in db/. Each runs once, in this order, and never changes once released.
 * A new one is named "foyer/…", and each table, column and index that it adds to the
 * shared namespace starts with foyer_.
 */
export const migrations: Record<string, Migration> = {
  "001-accounts": accounts,
  "foyer/002-admin": admin,
  "foyer/003-email-and-passkeys": emailAndPasskeys,
  "foyer/004-sources-and-repeats": withIndexes(sourcesAndRepeats, [
    ["foyer_admin_log", "subject, action, created_at, id"],
    ["foyer_admin_log", "user_id, action, detail, created_at"],
    ["foyer_conflicts", "email"],
  ]),
  "foyer/005-rate-limits": rateLimits,
  "foyer/006-credentials": credentials,
  "foyer/007-organizations-and-tokens": organizationsAndTokens,
  "foyer/008-imports": imports,
  "foyer/009-grants-and-effects": grantsAndEffects,
  "foyer/010-search-and-deletion": searchAndDeletion,
  "foyer/011-impersonation-and-trail": impersonationAndTrail,
  "foyer/012-roles-and-own-events": rolesAndOwnEvents,
  "foyer/013-connections": connections,
  "foyer/014-directories": directories,
  "foyer/015-oauth-server": oauthServer,
  "foyer/016-signing-keys": signingKeys,
};
