import { ISSUERS } from "../../methods/method";
import type { Feature } from "../../runtime/feature";
import { emailMethod, emailRestriction, isEmailOn } from "./method";
import { pruneCodes } from "./window";

export const email: Feature = {
  name: "email",
  buildsOn: ["bot-check"],
  method: ({ env, config, settings, watchOf }) =>
    isEmailOn(env, config.email)
      ? emailMethod(env, config.email, settings.origin, watchOf("email"))
      : undefined,
  methodRules: { issuer: ISSUERS.email, restriction: emailRestriction },
  // A code that was asked for earlier would now open a new, empty account.
  handOver({ events }, old) {
    if (old.issuer === ISSUERS.email) events.push({ kind: "codes_ended", email: old.subject });
  },
  pruners: (now) => [pruneCodes(now)],
};
