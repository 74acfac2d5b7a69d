// Times the console's queries in this process, on a seeded store, and has the store explain each.

import { Directory } from "../../../lib/admin/directory";
import { parseSettings } from "../../../lib/config/settings";
import { allFeatures } from "../../../lib/features";
import { createApp } from "../../../lib/runtime/app";
import { onBothStores } from "../both-stores";
import { type Bench, variables } from "../contenders";
import { slowestMs } from "../load";
import { type Row, whole } from "../report";
import { seed } from "../seed";
import { scansIn } from "./plans";

const USERS = 1_000_000;
/** One user, a tenth of them, and all of them by name and by domain. Then two words. */
const SEARCHES = ["user-765432@example.com", "user-5", "example", "@example.com", "765432 example"];

export function admin(bench: Bench): Promise<Row[]> {
  return onBothStores(bench, measure);
}

async function measure(bench: Bench, name: string, DATABASE_URL: string): Promise<Row[]> {
  await seed(bench, DATABASE_URL, USERS, 1);
  const env = { ...variables(bench, "http://127.0.0.1"), DATABASE_URL };
  const app = createApp({
    ...allFeatures,
    settings: parseSettings(env),
    env,
    config: { log: () => {} },
  });
  const directory = new Directory(app);
  const { createdAt, id } = await directory.findUser(`user-${USERS - 100}@example.com`);

  const listing = (query: object) => async () =>
    (await directory.listUsers(query)).items.length > 0;
  /** Each resolves to whether it found something. */
  const bounded = {
    "The first and a late page of the list": [
      listing({}),
      listing({ after: `${createdAt}.${id}` }),
    ],
    "The slowest of five searches": SEARCHES.map((search) => listing({ search })),
    "The chart": [async () => (await directory.countsByDay()).every(({ signIns }) => signIns > 0)],
  };

  const rows: Row[] = [
    { measure: `**The admin console with ${whole(USERS)} users, ${name}**`, result: "" },
  ];
  const scans = await scansIn(app.store, "foyer_daily_counts", async () => {
    for (const task of Object.values(bounded).flat()) await task();
  });
  for (const [what, tasks] of Object.entries(bounded)) {
    const ms = await slowestMs(tasks, bench.rounds);
    rows.push({ measure: what, result: `${ms.toFixed(1)} ms` });
  }
  const countMs = await slowestMs(
    [async () => Math.abs((await directory.countUsers()).users / USERS - 1) < 0.05],
    bench.rounds,
  );
  await app.store.close();
  return [...rows, scans, { measure: "The total of users", result: `${countMs.toFixed(1)} ms` }];
}
