import { migrations } from "./db";
import type { AuthConfig } from "./lib/auth";

// A preset or an OpenID provider needs nothing here, only its variables: see docs/providers.md.
// docs/extending.md has examples of each option below.
const config: AuthConfig = {
  providers: {},
  allowedEmailDomains: [],
  hooks: {},
  migrations,
  userFields: {},
  paths: { afterSignIn: "/dashboard" },
};

export default config;
