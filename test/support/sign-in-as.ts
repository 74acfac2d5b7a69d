import { randomBytes, randomUUID } from "node:crypto";
import { findIdentity, saveIdentity } from "../../lib/accounts/identities";
import { insertUser } from "../../lib/accounts/users";
import type { Settings } from "../../lib/config/settings";
import { TOKEN_PREFIX } from "../../lib/features/api-tokens/records";
import { ranked, roleColumns } from "../../lib/features/organizations/roles";
import { digestOf } from "../../lib/protocol/digest";
import type { App } from "../../lib/runtime/app";
import { currentGeneration } from "../../lib/session/generations";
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

/** A user with a token for `withToken` routes. It is for the first of their `organizations`, if they have any. */
export async function tokenFor(
  { app }: { app: App },
  { scopes = [], subject = randomUUID(), ...user }: TestUser & { scopes?: string[] } = {},
) {
  const { userId } = await openSession(app.settings, app.store, { ...user, subject }, app.now());
  const token = TOKEN_PREFIX + randomBytes(20).toString("hex");
  const [slug] = Object.keys(user.organizations ?? {});
  await app.store.transaction([], async (db) => {
    const row = {
      id: randomUUID(),
      hash: digestOf(token),
      name: "Test",
      scopes: JSON.stringify(scopes),
      user_id: userId,
      identity_id: (await findIdentity(db, "test", subject)).id,
      organization_id: slug ? (await findRow(db, "foyer_organizations", { slug })).id : null,
      generation: await currentGeneration(db, "token"),
      created_at: app.now(),
    };
    await db.insertInto("foyer_api_tokens").values(row).execute();
  });
  return { userId, token };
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
