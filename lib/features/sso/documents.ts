import { WELL_KNOWN } from "../../protocol/oidc/discovery";
import type { CopyStore } from "../../protocol/watch/cache-policy";
import type { App } from "../../runtime/app";
import { ProviderDocuments } from "../../store/provider-documents";

const KINDS = ["discovery", "other"];

/**
 * A connection's copies are its own, so it never reads what was fetched for another provider. It
 * has two rows, however often its provider names a new URL.
 */
export function documentsOf(app: App, id: string): CopyStore {
  const all = new ProviderDocuments(app.store);
  const keyOf = (url: string): string => `${id} ${KINDS[url.includes(WELL_KNOWN) ? 0 : 1]}`;
  return {
    async load(url) {
      const [copy, heading] = [await all.load(keyOf(url)), `${url}\n`];
      return copy?.body.startsWith(heading)
        ? { ...copy, body: copy.body.slice(heading.length) }
        : undefined;
    },
    save: (url, copy) => all.save(keyOf(url), { ...copy, body: `${url}\n${copy.body}` }),
  };
}

export async function forgetDocuments(app: App, id: string): Promise<void> {
  for (const kind of KINDS) await new ProviderDocuments(app.store).forget(`${id} ${kind}`);
}
