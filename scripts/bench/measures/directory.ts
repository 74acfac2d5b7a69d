// A directory's requests over HTTP. Each user of the first sync is one POST, and becomes a member.

import { Admin } from "../../../lib/admin/admin";
import { onBothStores } from "../both-stores";
import { type Bench, start } from "../contenders";
import { appOn, domainOfCustomer, seedCustomers, WITH_CUSTOMERS } from "../customers";
import { type Call, check, median, repeat, send } from "../load";
import { type Row, whole } from "../report";

const USERS = 10_000;
const SMALL_GROUP = 10;
const CHANGES = 100;

export function directory(bench: Bench): Promise<Row[]> {
  return onBothStores(bench, measure);
}

async function measure(bench: Bench, store: string, url: string): Promise<Row[]> {
  await seedCustomers(bench, url, 1);
  const app = appOn(bench, url);
  const { organizations } = new Admin(app, "the benchmark");
  const { token } = await organizations.sso.createScimToken("customer-0");
  const server = await start(bench, "foyer", url, { env: WITH_CUSTOMERS });

  /** Resolves to the id of what it has made, if anything. */
  async function scim(method: Call["method"], path: string, body: object): Promise<string> {
    const headers = { authorization: `Bearer ${token}`, "content-type": "application/scim+json" };
    const reply = await send(server.origin, `/api/auth/scim/v2${path}`, {
      method,
      headers,
      body: JSON.stringify(body),
    });
    check(reply.status === (method === "POST" ? 201 : 204), `${method} ${path}`, reply);
    return reply.body && JSON.parse(reply.body).id;
  }

  const members: { value: string }[] = [];
  const startedAt = performance.now();
  await repeat(async (nth) => {
    const user = {
      userName: `user-${nth}@${domainOfCustomer(0)}`,
      name: { givenName: "Example", familyName: `${nth}` },
    };
    members.push({ value: await scim("POST", "/Users", user) });
  }, USERS);
  const rate = USERS / ((performance.now() - startedAt) / 1000);
  const { members: count } = await organizations.find({ id: "customer-0" });
  if (count !== USERS) throw new Error(`The sync has made ${count} members`);

  async function changeMs(size: number): Promise<string> {
    const id = await scim("POST", "/Groups", {
      displayName: `Group ${size}`,
      members: members.slice(0, size),
    });
    const times: number[] = [];
    for (let turn = 0; turn < CHANGES; turn++) {
      const operation = {
        op: turn % 2 ? "add" : "remove",
        path: "members",
        value: members.slice(0, 1),
      };
      const before = performance.now();
      await scim("PATCH", `/Groups/${id}`, { Operations: [operation] });
      times.push(performance.now() - before);
    }
    return median(times).toFixed(1);
  }
  const [small, large] = [await changeMs(SMALL_GROUP), await changeMs(USERS)];
  await server.stop();
  await app.store.close();
  return [
    { measure: `**A directory, ${store}**`, result: "" },
    {
      measure: `A first sync of ${whole(USERS)} users`,
      result: `${whole(rate)} requests a second`,
    },
    {
      measure: `One member into or out of a group of ${whole(USERS)}`,
      result: `${large} ms, against ${small} ms in a group of ${SMALL_GROUP}`,
    },
  ];
}
