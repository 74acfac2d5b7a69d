// Runs the recipes of docs/bots.md, with the package that they name.
import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, test } from "vitest";
import { tempFolder } from "../../../scripts/temp-folder";
import { snippetsOf } from "../../support/manual";
import { startWithMethods } from "../../support/methods";
import { dialects } from "../../support/test-app";
import { errorIn } from "../../support/visitor";

const home = tempFolder();
const run = (program, args, options = {}) =>
  promisify(execFile)(program, args, { cwd: home.path, ...options });
const write = (name, text) => writeFileSync(join(home.path, name), text);
const recipe = async (index) => (await import(join(home.path, `recipe-${index}.ts`))).default;

beforeAll(async () => {
  write(
    "package.json",
    JSON.stringify({ type: "module", dependencies: { mailchecker: "6.0.21" } }),
  );
  const flags = ["--ignore-scripts", "--no-audit", "--no-fund", "--prefer-offline"];
  await run("npm", ["install", ...flags], { shell: process.platform === "win32" });
  for (const [index, { code }] of snippetsOf("docs/bots.md").entries())
    write(`recipe-${index}.ts`, code);
}, 120_000);
afterAll(home.remove);

test("a throwaway domain and its subdomains are refused, and ordinary addresses are not", async () => {
  const site = await startWithMethods({ config: await recipe(0) });
  for (const email of ["eve@mailinator.com", "Eve@A.B.Mailinator.com", "eve@yopmail.com"])
    expect(errorIn(await site.ask(site.visitor(), email))).toBe("email_refused");
  for (const email of ["o'neil+shop@gmail.com", "eve@bücher.de"])
    expect(errorIn(await site.ask(site.visitor(), email))).toBeNull();
});

test.each(dialects)("on %s, the second recipe spares whoever has an account", async (dialect) => {
  const site = await startWithMethods({ dialect, config: await recipe(1) });
  await site.signInAs({ email: "eve@mailinator.com" });
  const ask = async (email) => errorIn(await site.ask(site.visitor(), email));
  const ends = [
    await ask("eve@mailinator.com"),
    await ask("bob@mailinator.com"),
    await ask("bob@gmail.com"),
  ];
  expect(ends).toEqual([null, "email_refused", null]);
});

test("both pass the type check", async () => {
  const compilerOptions = { incremental: false, typeRoots: [resolve("node_modules/@types")] };
  write(
    "next.d.ts",
    `/// <reference path=${JSON.stringify(resolve("node_modules/next/index.d.ts"))} />`,
  );
  write(
    "tsconfig.json",
    JSON.stringify({ extends: resolve("tsconfig.json"), compilerOptions, include: ["*.ts"] }),
  );
  const tsc = resolve("node_modules/typescript/bin/tsc");
  const { stdout } = await run(process.execPath, [tsc]).catch((failure) => failure);
  expect(stdout).toBe("");
});
