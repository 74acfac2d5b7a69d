// People, admins and providers act at random, through the app's real routes, actions and pages. A model
// says how each step must end, and what every session, token and invitation is then worth.
// MODEL_SEED and MODEL_STEPS choose other runs, and `-t "sqlite.* in world 7$"` replays one world.
// In the customers' worlds, organizations also have domains, connections and directories.
// In the clients' worlds, users let OAuth clients in. Every third of those has customers too.
import { describe, expect, test, vi } from "vitest";
import { type Dialect, dialects } from "../support/test-app";
import { clientsGoalsFor } from "./clients-goals";
import { customersGoalsFor } from "./customers-goals";
import { goalsFor } from "./goals";
import { CLIENTS_STEPS, CUSTOMERS_STEPS, STEPS, Walk } from "./walk";

// Hashing a password and judging its strength have tests of their own, and would take most of the time.
vi.mock("node:crypto", async (original) => {
  const crypto = await original<typeof import("node:crypto")>();
  const scrypt = (password, salt, bytes, _cost, done) =>
    crypto.scrypt(password, salt, bytes, { N: 2, r: 1, p: 1 }, done);
  // A rationed mail would wait for up to this long.
  const RATIONING_PAUSE_MS = 500;
  const randomInt = (...range: [number]) =>
    range[0] === RATIONING_PAUSE_MS ? 0 : crypto.randomInt(...range);
  return { ...crypto, scrypt, randomInt };
});
vi.mock("../../lib/features/passwords/guessability", () => ({ guessesLog10: () => Infinity }));

const seed = process.env.MODEL_SEED ?? "1";
/** A new world every so often keeps the store small, and a failure short. */
const STEPS_PER_WORLD = 250;
const WORLDS = Math.ceil(Number(process.env.MODEL_STEPS ?? 2000) / STEPS_PER_WORLD);
/** A run goes on for up to this many more worlds, until it has met all that it has to. */
const OVERTIME = 20;
const WORLD_TIMEOUT_MS = 120_000;

const sortsOn = (dialect: Dialect) => [
  { sort: "world", extrasOf: () => ({}), worlds: WORLDS, goals: goalsFor(Object.keys(STEPS)) },
  {
    sort: "customers' world",
    extrasOf: () => ({ hasCustomers: true }),
    worlds: Math.ceil(WORLDS / 2),
    goals: customersGoalsFor(Object.keys(CUSTOMERS_STEPS)),
  },
  {
    sort: "clients' world",
    extrasOf: (world: number) => ({ hasClients: true, hasCustomers: world % 3 === 2 }),
    // A world takes several times as long on PostgreSQL, so only SQLite goes on until the goals are met.
    worlds: Math.ceil(WORLDS / (dialect === "sqlite" ? 2 : 4)),
    goals: dialect === "sqlite" ? clientsGoalsFor(Object.keys(CLIENTS_STEPS)) : undefined,
  },
];

describe.each(dialects)(`on %s, with seed ${seed}`, (dialect) => {
  for (const { sort, extrasOf, worlds, goals } of sortsOn(dialect)) {
    const reached = new Set<string>();

    async function walkThrough(world: number) {
      const walk = await Walk.start(dialect, seed, world, reached, extrasOf(world));
      try {
        while (walk.history.length < STEPS_PER_WORLD) await walk.takeStep();
      } catch (error) {
        const steps = walk.history.slice(-Number(process.env.MODEL_HISTORY ?? 40)).join("\n");
        error.message = `Seed ${seed}, ${sort} ${world}, on ${dialect}:\n${steps}\n\n${error.message}`;
        throw error;
      }
    }

    test.each(Array.from({ length: worlds }, (_, index) => index + 1))(
      `the app does what the model does in ${sort} %i`,
      (world) => walkThrough(world),
      WORLD_TIMEOUT_MS,
    );

    if (!goals) continue;
    test(
      `in the ${sort}s every kind of step has succeeded, and every refusal has been met`,
      async () => {
        const missing = () => goals.filter((goal) => !reached.has(goal));
        for (let world = worlds + 1; world <= worlds + OVERTIME && missing().length > 0; world++)
          await walkThrough(world);
        expect(missing()).toEqual([]);
      },
      OVERTIME * WORLD_TIMEOUT_MS,
    );
  }
});
