// A connection's client secret is stored sealed.
import { z } from "zod";
import { amendConnection, listSealedConnections } from "../../accounts/connections";
import type { App } from "../../runtime/app";
import { jwe } from "../../sealing/jwe";
import { Sealer } from "../../sealing/sealer";
import { BATCH_SIZE } from "../../store/limits";

/** Kept, since deriving its keys costs more than opening a secret. */
const sealers = new WeakMap<App, Sealer<string>>();

export function secretSealer(app: App): Sealer<string> {
  const sealer =
    sealers.get(app) ?? new Sealer("connection-secret", app.settings.secrets, z.string(), jwe);
  sealers.set(app, sealer);
  return sealer;
}

/** Moves them to the newest AUTH_SECRET, so that an old one can be dropped. */
export async function resealSecrets(app: App): Promise<void> {
  const [db, sealer] = [await app.store.open(), secretSealer(app)];
  for (let after: string | undefined = ""; after !== undefined; ) {
    const rows = await listSealedConnections(db, after, BATCH_SIZE);
    for (const { id, sealed_secret } of rows) {
      const resealed = await sealer.reseal(sealed_secret ?? "");
      if (resealed) await amendConnection(db, { id, sealed_secret }, { sealed_secret: resealed });
    }
    after = rows.at(-1)?.id;
  }
}
