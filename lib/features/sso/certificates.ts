// Looks at each SAML connection's certificates once a day, and warns its owners before they expire.

import { amendConnection, listConnectionsDue } from "../../accounts/connections";
import { working } from "../../methods/method";
import { utcTime } from "../../notices/compose";
import type { IdentityProvider } from "../../protocol/saml";
import type { App } from "../../runtime/app";
import { bestEffort } from "../../runtime/failures";
import type { ConnectionRow } from "../../store/schema";
import { comingExpiry, DAY_MS, type Expiry } from "./expiry";
import { mailOwners } from "./mail";
import { buildProvider } from "./provider";
import { backingOf } from "./records";
import type { SamlConnection } from "./saml/strategy";

/** The cleanup runs hourly, so that is enough for 24,000 connections. */
const MAX_PER_RUN = 1000;
const AT_ONCE = 10;

export async function reviewCertificates(app: App): Promise<void> {
  const db = await app.store.open();
  for (let count = 0; count < MAX_PER_RUN; count += AT_ONCE) {
    const due = await listConnectionsDue(db, "review_at", app.now(), AT_ONCE);
    if (due.length === 0) return;
    await Promise.all(
      due.map(async (row) => {
        const { id, review_at } = row;
        // True for one instance alone.
        const isOurs = await amendConnection(
          db,
          { id, review_at },
          { review_at: app.now() + DAY_MS },
        );
        if (isOurs && backingOf(row).since !== undefined)
          await bestEffort(app, "reviewing a connection's certificates", () => review(app, row));
      }),
    );
  }
}

async function review(app: App, row: ConnectionRow): Promise<void> {
  const expiry = comingExpiry(await currentMetadata(app, row), app.now());
  const warning = JSON.stringify(expiry);
  if (!expiry || warning === row.warning) return;
  const expiresAt = new Date(expiry.at).toISOString();
  app.log("warn", "a connection's certificate expires", {
    provider: row.id,
    organizationId: row.organization_id,
    expiresAt,
  });
  if (await warnOwners(app, row.organization_id, expiry))
    await amendConnection(await app.store.open(), { id: row.id }, { warning });
}

/** With a provider of its own, so as not to push those that are in use out of memory. */
async function currentMetadata(app: App, row: ConnectionRow): Promise<IdentityProvider> {
  const provider = await buildProvider(app, row);
  try {
    const connection = working(provider).strategy as SamlConnection;
    await connection.probe?.().catch(() => {});
    return await connection.idp();
  } finally {
    provider.watch.stop();
  }
}

function warnOwners(app: App, id: string, { at, stage }: Expiry): Promise<boolean> {
  return mailOwners(app, id, "mail.certificate.subject", (t, organization) => {
    const facts = { organization, time: utcTime(t, at) };
    return [
      t(stage === 0 ? "mail.certificate.expired" : "mail.certificate.expiring", facts),
      t("mail.certificate.advice"),
    ];
  });
}
