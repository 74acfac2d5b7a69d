// One server renders both pages, which differ only in `requireMember` and `requireUser`. The lists
// are timed in this process, and the store explains their queries and that of the membership check.

import { parseSettings } from "../../../lib/config/settings";
import { allFeatures } from "../../../lib/features";
import { listMembers } from "../../../lib/features/organizations/member-list";
import { findMembership } from "../../../lib/features/organizations/records";
import { createApp } from "../../../lib/runtime/app";
import { PAGE_SIZE } from "../../../lib/store/paging";
import { findRow } from "../../../lib/store/rows";
import { onBothStores } from "../both-stores";
import { type Bench, type Server, start } from "../contenders";
import { check, type Lane, median, medianRatio, race, send, slowestMs } from "../load";
import { type Row, ratioRow, whole } from "../report";
import { type SeedSql, seed } from "../seed";
import { type Visitor, visit } from "../visits";
import { scansIn } from "./plans";

const USERS = 300_000;
const TEAMS = 90_000;
const TEAM_SIZE = 10;
/** Their members are the users from FIRST_MEMBER on. The smaller is just too large to be read whole. */
const SIZES = { large: 100_000, middling: 2500 };
const FIRST_MEMBER = 100_000;
const VISITORS = 1000;
/** One member, some of them, and all of them by name and by domain. */
const SEARCHES = ["user-101234@example.com", "user-101", "example", "@example.com"];
/** Over a third of all users match this, and no member does. */
const OUTSIDERS = "user-2";
const MAX_LIST_ROUNDS = 9;

export function organizations(bench: Bench): Promise<Row[]> {
  return onBothStores(bench, measure);
}

async function measure(bench: Bench, store: string, url: string): Promise<Row[]> {
  const visitorOf = await seed(bench, url, USERS, 1, memberships);
  const server = await start(bench, "foyer", url, { env: { AUTH_ORGANIZATIONS: "true" } });
  const visitors = await Promise.all(
    Array.from({ length: VISITORS }, (_, nth) => visitorOf((nth * USERS) / VISITORS)),
  );
  const pages = await comparePages(bench, server, visitors);
  await server.stop();
  const total = TEAMS * TEAM_SIZE + SIZES.large + SIZES.middling;
  return [
    { measure: `**${whole(total)} memberships of ${whole(USERS)} users, ${store}**`, result: "" },
    pages,
    ...(await timeLists(bench, server)),
  ];
}

/** Every user is in three teams, of which the first is `team-<user / 10>`. */
function memberships({ id, insert, now }: SeedSql): string[] {
  const add = (count: number, nth: string, slug: string): string =>
    insert("foyer_organizations", count, { id: id(nth), slug, name: slug, created_at: now });
  const fill = (count: number, nth: string, user: string, size: number): string =>
    insert("foyer_members", count, {
      organization_id: id(nth),
      user_id: id(user),
      role: `case when n % ${size} = 0 then 'owner' else 'member' end`,
      created_at: `${now} - n`,
    });
  return [
    add(TEAMS, "n", "'team-' || n"),
    fill(TEAMS * TEAM_SIZE, `(n / ${TEAM_SIZE})`, `(n % ${USERS})`, TEAM_SIZE),
    ...Object.entries(SIZES).flatMap(([slug, size], nth) => [
      add(1, `(n + ${TEAMS + nth})`, `'${slug}'`),
      fill(size, `cast(${TEAMS + nth} as bigint)`, `(n + ${FIRST_MEMBER})`, size),
    ]),
  ];
}

async function comparePages(bench: Bench, server: Server, visitors: Visitor[]): Promise<Row> {
  const refused = await send(server.origin, "/member/large", {
    headers: { cookie: visitors[0]?.cookie ?? "" },
  });
  check(refused.status === 404, "an outsider's request", refused);

  const lanes = ["member", "plain"].map(
    (page): Lane => ({
      server,
      task(turn) {
        const visitor = visitors[turn % visitors.length] as Visitor;
        return visit(server, `/${page}/team-${Math.floor(visitor.user / TEAM_SIZE)}`, visitor);
      },
    }),
  );
  const results = await race(lanes, { rounds: bench.rounds, roundMs: 250, warmUp: 2 * VISITORS });
  const [member = [], plain = []] = results.map(({ rates }) => rates);
  const row = ratioRow("A member's page against a plain guarded one", medianRatio(member, plain));
  return {
    ...row,
    result: `${row.result} (${whole(median(member))} against ${whole(median(plain))} a second)`,
  };
}

async function timeLists(bench: Bench, { env }: Server): Promise<Row[]> {
  const app = createApp({
    ...allFeatures,
    settings: parseSettings(env),
    env,
    config: { log: () => {} },
  });
  const db = await app.store.open();
  const [large, middling] = await Promise.all(
    Object.keys(SIZES).map((slug) => findRow(db, "foyer_organizations", { slug })),
  );
  if (!large || !middling) throw new Error("The seed lacks an organization");

  const finding = (id: string, query: object, least: number) => async () =>
    (await listMembers(app, id, query)).items.length >= least;
  const missing = (id: string) => async () =>
    (await listMembers(app, id, { search: OUTSIDERS })).items.length === 0;
  const after = `${large.created_at - SIZES.large + 100}.0`;
  const lists = {
    [`The first page of ${whole(SIZES.large)} members`]: [finding(large.id, {}, PAGE_SIZE)],
    "A late page": [finding(large.id, { after }, PAGE_SIZE)],
    "The slowest of four searches": SEARCHES.map((search) => finding(large.id, { search }, 1)),
    "A search that only outsiders match": [missing(large.id)],
    [`The slowest of those five, with ${whole(SIZES.middling)} members`]: [
      ...SEARCHES.map((search) => finding(middling.id, { search }, 1)),
      missing(middling.id),
    ],
  };

  const [member] = (await listMembers(app, large.id)).items;
  const scans = await scansIn(app.store, "foyer_members", async () => {
    await findMembership(db, member?.id ?? "", "slug", large.slug);
    for (const task of Object.values(lists).flat()) await task();
  });
  const rows: Row[] = [];
  for (const [measure, tasks] of Object.entries(lists)) {
    const ms = await slowestMs(tasks, Math.min(bench.rounds, MAX_LIST_ROUNDS));
    rows.push({ measure, result: `${ms.toFixed(1)} ms` });
  }
  await app.store.close();
  return [...rows, scans];
}
