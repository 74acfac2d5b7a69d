import { identityEvents } from "./identities";
import { impersonationEvents } from "./impersonations";
import { secondFactorEvents } from "./second-factors";
import { sessionEvents } from "./sessions";
import { userEvents } from "./users";

/** The core's rows of the table. lib/features/index.ts adds the features' to them. */
export const coreEvents = {
  ...identityEvents,
  ...sessionEvents,
  ...impersonationEvents,
  ...secondFactorEvents,
  ...userEvents,
};
