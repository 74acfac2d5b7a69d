import type { Copy, CopyStore } from "../protocol/watch/cache-policy";
import type { Store } from ".";
import { deleteRows, findRow } from "./rows";

/** The last good copy of each provider's metadata, for a restart during an outage. */
export class ProviderDocuments implements CopyStore {
  constructor(private readonly store: Store) {}

  async load(url: string): Promise<Copy | undefined> {
    const row = await findRow(await this.store.open(), "provider_documents", { url });
    return row && { body: row.body, fetchedAt: row.fetched_at, expiresAt: row.expires_at };
  }

  async forget(url: string): Promise<void> {
    await deleteRows(await this.store.open(), "provider_documents", { url });
  }

  async save(url: string, { body, fetchedAt, expiresAt }: Copy): Promise<void> {
    const row = { body, fetched_at: fetchedAt, expires_at: expiresAt };
    await (await this.store.open())
      .insertInto("provider_documents")
      .values({ url, ...row })
      .onConflict((conflict) =>
        conflict
          .column("url")
          .doUpdateSet(row)
          .where("provider_documents.fetched_at", "<=", fetchedAt),
      )
      .execute();
  }
}
