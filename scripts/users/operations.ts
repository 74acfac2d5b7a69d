// The commands that concern the whole app.
import { checkColumns } from "../../lib/accounts/user-fields";
import { replaceKeys } from "../../lib/features/backend-jwts/keys";
import { REREAD_MS } from "../../lib/features/backend-jwts/limits";
import type { Command } from "./commands";
import { dryRun } from "./effects";

export const operationCommands: Record<string, Command> = {
  "sign-out-everyone": {
    takes: [],
    options: ["tokens", "dry-run"],
    about: "End every session of every user, from their next request",
    async run(admin, _args, { tokens = false, "dry-run": isDry }) {
      const intent = `sign everyone out${tokens ? ", and revoke every API token" : ""}`;
      if (isDry) return dryRun(intent, { text: "", effects: [] });
      await admin.signOutEveryone({ tokens });
      const ofTokens = tokens
        ? "Every API token is revoked."
        : "API tokens go on working. To revoke them too, add --tokens.";
      return { result: { sessions: true, tokens }, lines: ["Everyone is signed out.", ofTokens] };
    },
  },

  "replace-jwt-keys": {
    takes: [],
    options: ["dry-run"],
    about: "After a leak, replace every key that signs JWTs for your other backends",
    async run(_admin, _args, { "dry-run": isDry }, { app }) {
      const text = "A backend refuses every earlier JWT once it has fetched the key set again.";
      if (isDry) return dryRun("replace every key that signs JWTs", { text, effects: [] });
      const result = await replaceKeys(app);
      const outcome = app.settings.oauthServer
        ? `The keys are replaced. Running instances follow within ${REREAD_MS / 1000} seconds.`
        : "The keys are removed. AUTH_OAUTH_SERVER is off in these settings, so none were made.";
      return { result, lines: [outcome, text] };
    },
  },

  migrate: {
    takes: [],
    about: "Run the migrations that are due, Foyer's and your own",
    createsStore: true,
    async run(_admin, _args, _options, { app: { store, config } }) {
      // As the start does, so that a release which could not start fails here.
      await checkColumns(await store.open(), config.userFields);
      const { applied } = store;
      const lines = applied.map((name) => `Applied ${name}`);
      return { result: { applied }, lines: [...lines, "The database is up to date."] };
    },
  },
};
