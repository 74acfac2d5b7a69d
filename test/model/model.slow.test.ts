// People, admins and providers act at random, through the app's real routes, actions and pages. A model
// says how each step must end, and what every session, token and invitation is then worth.
// MODEL_SEED and MODEL_STEPS choose other runs, and `-t "sqlite.* world 7$"` replays one world.
import { describe, expect, test, vi } from "vitest";
import { type Dialect, dialects } from "../support/test-app";
import { STEPS, Walk } from "./walk";

// Hashing a password and judging its strength have tests of their own, and would take most of the time.
vi.mock("node:crypto", async (original) => {
  const crypto = await original<typeof import("node:crypto")>();
  const scrypt = (password, salt, bytes, _cost, done) =>
    crypto.scrypt(password, salt, bytes, { N: 2, r: 1, p: 1 }, done);
  return { ...crypto, scrypt };
});
vi.mock("../../lib/features/passwords/guessability", () => ({ guessesLog10: () => Infinity }));

const seed = process.env.MODEL_SEED ?? "1";
/** A new world every so often keeps the store small, and a failure short. */
const STEPS_PER_WORLD = 250;
const WORLDS = Math.ceil(Number(process.env.MODEL_STEPS ?? 2000) / STEPS_PER_WORLD);
/** A run goes on for up to this many more worlds, until it has met all that it has to. */
const OVERTIME = 20;
const WORLD_TIMEOUT_MS = 120_000;

const REFUSALS = [
  ...["account_disabled", "already_member", "api_token_unknown", "attempt_expired"],
  ...["current_password_wrong", "email_in_use", "gate", "invitation_ended", "invitation_not_yours"],
  ...["join_refused", "last_identity", "last_owner", "member_unknown", "must_enrol"],
  ...["nothing_pending", "password_wrong", "reauthentication_required", "requirement_unmet"],
  ...["role_lost", "role_too_high", "second_factor_wrong", "slug_taken", "sole_owner"],
  ...["invitation_refused", "unauthenticated", "403", "404"],
];
const EFFECTS = [
  ...[
    "signOut",
    "removePasskeys",
    "removePassword",
    "removeAuthenticator",
    "endTokens",
    "stopTokens",
  ],
  ...["endOrganizationTokens", "stopOrganizationTokens", "endInvitations", "deleteOrganizations"],
  ...["leaveOrganizations", "removeMembers"],
];
const NEVER_SUCCEED = ["answer with a used code", "answer with another user's code"];
const GOALS = [
  ...Object.keys(STEPS),
  "an old tab",
  "an outgrown dialog",
  ...REFUSALS,
  ...EFFECTS,
].filter((goal) => !NEVER_SUCCEED.includes(goal));

async function walkThrough(dialect: Dialect, world: number, reached: Set<string>) {
  const walk = await Walk.start(dialect, seed, world, reached);
  try {
    while (walk.history.length < STEPS_PER_WORLD) await walk.takeStep();
  } catch (error) {
    const steps = walk.history.slice(-Number(process.env.MODEL_HISTORY ?? 40)).join("\n");
    error.message = `Seed ${seed}, world ${world}, on ${dialect}:\n${steps}\n\n${error.message}`;
    throw error;
  }
}

describe.each(dialects)(`on %s, with seed ${seed}`, (dialect) => {
  const reached = new Set<string>();

  test.each(Array.from({ length: WORLDS }, (_, index) => index + 1))(
    "the app does what the model does in world %i",
    (world) => walkThrough(dialect, world, reached),
    WORLD_TIMEOUT_MS,
  );

  test(
    "every kind of step has succeeded, and every refusal has been met",
    async () => {
      const missing = () => GOALS.filter((goal) => !reached.has(goal));
      for (let world = WORLDS + 1; world <= WORLDS + OVERTIME && missing().length > 0; world++)
        await walkThrough(dialect, world, reached);
      expect(missing()).toEqual([]);
    },
    OVERTIME * WORLD_TIMEOUT_MS,
  );
});
