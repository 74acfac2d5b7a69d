// Two servers have the same returning users. On one they all belong to one customer, and on the other
// each to a customer of their own. A sign-in begins with the address that is typed on the login page.

import { join } from "node:path";
import { type Bench, type Server, start } from "../contenders";
import { domainOfCustomer, seedCustomers, WITH_CUSTOMERS } from "../customers";
import { check, type Lane, median, medianRatio, type Reply, race, repeat, send } from "../load";
import { type Row, whole } from "../report";
import { PAGE } from "../visits";

const MANY = 10_000;
/** Few enough to stay in memory. */
const BUSY = 100;
const PASSES = 3;
const STARTS = 9;

interface Site {
  customers: number;
  url: string;
  server: Server;
}

export async function connections(bench: Bench): Promise<Row[]> {
  const siteWith = async (customers: number): Promise<Site> => {
    const url = `file:${join(bench.data, `customers-${customers}.db`)}`;
    await seedCustomers(bench, url, customers);
    return { customers, url, server: await start(bench, "foyer", url, { env: WITH_CUSTOMERS }) };
  };
  const sites = [await siteWith(MANY), await siteWith(1)];
  const busy = await compareSignIns(
    bench,
    sites,
    `A sign-in, with ${BUSY} customers at work`,
    BUSY,
  );
  const memory = await memoryInPasses(sites);
  const spread = await compareSignIns(bench, sites, "A sign-in, each at another customer's", MANY);
  for (const { server } of sites) await server.stop();
  return [
    { measure: `**${whole(MANY)} connections against one, SQLite**`, result: "" },
    busy,
    spread,
    await compareStarts(bench, sites),
    memory,
  ];
}

/** Resolves to the session's cookie. */
async function signIn(
  { server: { origin, issuer }, customers }: Site,
  user: number,
): Promise<string> {
  const pathOf = ({ location }: Reply): string => location.replace(/^http:\/\/[^/]+/, "");
  const form = { email: `user-${user}@${domainOfCustomer(user % customers)}`, returnTo: PAGE };
  const typed = await send(origin, "/api/auth/login", {
    method: "POST",
    headers: { origin },
    body: String(new URLSearchParams(form)),
  });
  const begun = await send(origin, pathOf(typed));
  const granted = await send(issuer, `${pathOf(begun)}&user=${user}`);
  const ended = await send(origin, pathOf(granted), {
    headers: { cookie: begun.cookies.join("; ") },
  });
  check(pathOf(ended) === PAGE, "a connection's callback", ended);
  return ended.cookies.join("; ");
}

/** The first pass registers everyone. The servers work side by side, so that neither has idled before the next race. */
async function memoryInPasses(sites: Site[]): Promise<Row> {
  const sizes = sites.map((): string[] => []);
  for (let pass = 0; pass < PASSES; pass++) {
    await repeat((user) => Promise.all(sites.map((site) => signIn(site, user))), MANY);
    for (const [nth, { server }] of sites.entries())
      sizes[nth]?.push(whole((await server.residentBytes()) / 1e6));
  }
  return {
    measure: `Resident MB after each of ${PASSES} rounds of ${whole(MANY)} sign-ins`,
    result: sites
      .map(({ customers }, nth) => `${whole(customers)}: ${sizes[nth]?.join(", ")}`)
      .join("<br>"),
  };
}

async function compareSignIns(
  bench: Bench,
  sites: Site[],
  measure: string,
  users: number,
): Promise<Row> {
  const lanes = sites.map((site): Lane => {
    // Its own count, which goes on from round to round.
    let next = 0;
    return { server: site.server, task: () => signIn(site, next++ % users) };
  });
  const results = await race(lanes, { rounds: bench.rounds, roundMs: 500, warmUp: 2000 });
  const [many = [], one = []] = results.map(({ rates }) => rates);
  const ratio = medianRatio(many, one).toFixed(2);
  return {
    measure,
    result: `${ratio}× (${whole(median(many))} against ${whole(median(one))} a second)`,
  };
}

async function compareStarts(bench: Bench, sites: Site[]): Promise<Row> {
  const times = sites.map((): number[] => []);
  for (let round = 0; round < STARTS; round++)
    for (const [nth, site] of sites.entries()) {
      const server = await start(bench, "foyer", site.url, { env: WITH_CUSTOMERS });
      await signIn({ ...site, server }, round);
      times[nth]?.push(performance.now() - server.startedAt);
      await server.stop();
    }
  const [many = NaN, one = NaN] = times.map(median);
  return {
    measure: "The time from a cold start to the end of a first sign-in",
    result: `${(many / one).toFixed(2)}× (${whole(many)} against ${whole(one)} ms)`,
  };
}
