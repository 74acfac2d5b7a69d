import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, onTestFinished, test } from "vitest";
import { Admin } from "../../../../lib/admin/admin";
import { importUsers } from "../../../../scripts/users/import";
import { rowsOf } from "../../../support/accounts";
import { bareEnvironment } from "../../../support/next-server";
import { dialects, startApp } from "../../../support/test-app";
import { fileWith, noProgress, runUsers, scratchFolder } from "../../../support/users-command";
import { csv } from "./csv-samples";

const USERS = `id,email,email_verified,roles
1,ada@example.com,yes,admin;support
2,ben@example.com,no,admin
3,cam@example.com,yes,support`;

async function logOf({ app }) {
  const { items } = await new Admin(app, "a test").listActions();
  return items
    .map(({ actor, verb, subject, detail }) => `${actor} ${verb} ${subject}: ${detail}`)
    .sort();
}

test.each(dialects)(
  "on %s, the admin log has a run that added users, and each admin",
  async (dialect) => {
    const site = await startApp({ dialect });
    await site.db();
    await csv(site, USERS, { dryRun: true });
    expect(await logOf(site)).toEqual([]);

    await csv(site, USERS, { actor: "A job" });
    await csv(site, USERS);
    expect(await logOf(site)).toEqual([
      "A job imported 3 users: CSV",
      "A job imported the roles of 2: admin",
      "A job imported the roles of ada@example.com: admin, support",
    ]);
  },
);

test("a run that fails in the middle logs those who came", async () => {
  const site = await startApp();
  await site.db();
  const progress = Object.create(noProgress);
  progress.show = (step) => {
    if (step === "Users") throw new Error("It broke");
  };
  const options = { env: {}, scratch: scratchFolder() };
  await expect(importUsers(site.app, fileWith(USERS), options, progress)).rejects.toThrow(
    "It broke",
  );
  expect(await logOf(site)).toContain("An import imported 3 users: CSV");
});

test("so does one that Ctrl+C stops", async () => {
  const site = await startApp();
  const db = await site.db();
  const lines = Array.from({ length: 50_000 }, (_, n) => `n${n}@example.com,true`);
  const file = fileWith(`email,verified\n${lines.join("\n")}`);
  const command = spawn(
    process.execPath,
    ["--import", "tsx", "scripts/users/index.ts", "import", file],
    {
      env: { ...bareEnvironment(), NODE_ENV: "production", ...site.env },
      stdio: "ignore",
    },
  );
  onTestFinished(() => void command.kill("SIGKILL"));
  const anyUser = () => db.selectFrom("users").select("id").limit(1).execute();
  await expect.poll(anyUser, { timeout: 120_000, interval: 5 }).toHaveLength(1);
  command.kill("SIGINT");
  expect(await once(command, "exit")).toEqual([130, null]);

  const { length } = await rowsOf(site, "users");
  expect(length).toBeLessThan(lines.length);
  expect(await logOf(site)).toEqual([expect.stringContaining(`imported ${length} users`)]);
});

test("the command line names itself", async () => {
  const site = await startApp();
  await site.db();
  const { output } = await runUsers(site, ["import", fileWith(USERS), "--json"]);
  expect(JSON.parse(output)).toMatchObject({ added: { users: 3 }, effects: [] });
  expect((await logOf(site))[0]).toMatch(/command line imported 3 users: CSV$/);
});
