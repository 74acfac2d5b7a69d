import { randomUUID } from "node:crypto";
import { findIdentity, saveIdentity } from "../../lib/accounts/identities";
import { insertUser } from "../../lib/accounts/users";
import type { Settings } from "../../lib/config/settings";
import { ranked, roleColumns } from "../../lib/features/organizations/roles";
import { insertSession } from "../../lib/session/records";
import { SessionCookie } from "../../lib/session/session-cookie";
import type { Store } from "../../lib/store";
import { findRow, insertIfNew, upsertRow } from "../../lib/store/rows";
import type { Db, MemberRow } from "../../lib/store/schema";

export interface TestUser {
  /** The same subject is the same user. The default is a new one each time. */
  subject?: string;
  name?: string;
  email?: string;
  picture?: string;
  roles?: string[];
  provider?: string;
  userAgent?: string;
  /** The user's role or roles in each, by slug. An organization that does not exist is created. */
  organizations?: Record<string, string | string[]>;
  /** Values for the owner's own columns in `users`. */
  fields?: Record<string, unknown>;
}

/** Writes a user and a session straight into the store. It takes the secret, so it opens nothing to a stranger. */
export async function openSession(
  settings: Settings,
  store: Store,
  user: TestUser = {},
  now = Date.now(),
) {
  const {
    subject = randomUUID(),
    name,
    email,
    picture,
    roles = [],
    provider = "test",
    userAgent = "",
  } = user;
  const session = { id: randomUUID(), expiresAt: now + settings.sessionMs };

  const userId = await store.transaction([], async (db) => {
    const known = await findIdentity(db, "test", subject);
    const identity = {
      ...(known ?? {
        id: randomUUID(),
        userId: randomUUID(),
        issuer: "test",
        subject,
        linkedAt: now,
      }),
      provider,
      claims: { sub: subject, name, email, email_verified: email ? true : undefined, picture },
      additionalClaims: {},
      roles,
      lastUsedAt: now,
    };
    if (!known)
      await insertUser(db, { id: identity.userId, custom_name: null, created_at: now }, identity);
    await saveIdentity(db, identity);
    if (user.fields)
      await db.updateTable("users").set(user.fields).where("id", "=", identity.userId).execute();
    for (const [slug, role] of Object.entries(user.organizations ?? {}))
      await addMember(db, slug, {
        user_id: identity.userId,
        ...roleColumns(ranked([role].flat())),
        created_at: now,
      });
    await insertSession(db, {
      id: session.id,
      user_id: identity.userId,
      identity_id: identity.id,
      provider,
      sid: null,
      sealed_id_token: null,
      user_agent: userAgent,
      created_at: now,
      last_seen_at: now,
      expires_at: session.expiresAt,
    });
    return identity.userId;
  });

  const [, cookieName, value] = /^([^=]+)=([^;]*)/.exec(
    await new SessionCookie(settings).set(session, now),
  );
  return { userId, sessionId: session.id, cookie: { name: cookieName, value } };
}

async function addMember(db: Db, slug: string, member: Omit<MemberRow, "organization_id">) {
  const unset = {
    provider: null,
    requires_provider: 0,
    requires_second_factor: 0,
    revision: 0,
  } as const;
  const { created_at } = member;
  await insertIfNew(db, "foyer_organizations", {
    id: randomUUID(),
    slug,
    name: slug,
    created_at,
    ...unset,
  });
  const { id } = await findRow(db, "foyer_organizations", { slug });
  await upsertRow(db, "foyer_members", "organization_id, user_id", {
    organization_id: id,
    ...member,
  });
}
