// The commands that concern the whole app.
import { checkColumns } from "../../lib/accounts/user-fields";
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
