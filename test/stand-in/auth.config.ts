import type { AuthConfig } from "./lib/auth";
import { madeUp } from "./made-up-language";
import owners from "./owners.config";

// None of the owner's rules, but the tables and fields that their layouts may read.
const { migrations, userFields }: AuthConfig = owners;

const config: AuthConfig = { migrations, userFields, messages: { he: madeUp } };
if (process.env.STAND_IN_ONBOARDING)
  config.onboarding = { path: "/stand-in/welcome", isDone: (user) => user.name !== null };
if (process.env.STAND_IN_WITHOUT_SSO) config.hooks = { beforeSetUpSso: () => false };

export default config;
