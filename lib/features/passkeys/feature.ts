import { ISSUERS } from "../../methods/method";
import type { Feature } from "../../runtime/feature";
import { passkeyMethod, passkeyRestriction } from "./method";
import { listPasskeys } from "./records";

export const passkeys: Feature = {
  name: "passkeys",
  method: ({ settings, watchOf }) =>
    settings.passkeys ? passkeyMethod(settings.origin, watchOf("passkey")) : undefined,
  methodRules: {
    issuer: ISSUERS.passkey,
    restriction: (rules, _claims, links) => passkeyRestriction(rules, links),
  },
  exportData: async (_app, db, { id }) => ({ passkeys: await listPasskeys(db, id) }),
};
