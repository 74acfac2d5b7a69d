// The one list by which features join the core. One comes after those that it builds on.

import { coreEvents } from "../changes/events";
import type { Features } from "../runtime/feature";
import { tokenEvents } from "./api-tokens/events";
import { apiTokens } from "./api-tokens/feature";
import { backendJwts } from "./backend-jwts/feature";
import { botCheck } from "./bot-check/feature";
import { domainEvents } from "./domains/events";
import { domains } from "./domains/feature";
import { emailEvents } from "./email/events";
import { email } from "./email/feature";
import { oauthEvents } from "./oauth-server/events";
import { oauthServer } from "./oauth-server/feature";
import { organizationEvents } from "./organizations/events";
import { organizations } from "./organizations/feature";
import { passkeys } from "./passkeys/feature";
import { passwordEvents } from "./passwords/events";
import { passwords } from "./passwords/feature";
import { directoryEvents } from "./scim/events";
import { scim } from "./scim/feature";
import { connectionEvents } from "./sso/events";
import { sso } from "./sso/feature";

export const allFeatures: Features = {
  features: [
    botCheck,
    email,
    passwords,
    passkeys,
    organizations,
    apiTokens,
    oauthServer,
    backendJwts,
    domains,
    sso,
    scim,
  ],
  events: {
    ...coreEvents,
    ...emailEvents,
    ...passwordEvents,
    ...organizationEvents,
    ...tokenEvents,
    ...oauthEvents,
    ...domainEvents,
    ...connectionEvents,
    ...directoryEvents,
  },
};
