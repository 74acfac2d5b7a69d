import type { Feature } from "../../runtime/feature";
import { passkeyMethod } from "./method";
import { listPasskeys } from "./records";

export const passkeys: Feature = {
  name: "passkeys",
  method: ({ settings, watchOf }) =>
    settings.passkeys ? passkeyMethod(settings.origin, watchOf("passkey")) : undefined,
  exportData: async (_app, db, { id }) => ({ passkeys: await listPasskeys(db, id) }),
};
