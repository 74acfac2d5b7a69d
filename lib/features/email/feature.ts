import type { Feature } from "../../runtime/feature";
import { emailMethod, isEmailOn } from "./method";
import { pruneCodes } from "./window";

export const email: Feature = {
  name: "email",
  method: ({ env, config, settings, watchOf }) =>
    isEmailOn(env, config.email)
      ? emailMethod(env, config.email, settings.origin, watchOf("email"))
      : undefined,
  pruners: (now) => [pruneCodes(now)],
};
