import { existsSync, readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";
import { LAYERS } from "./support/layers";

const layerOf = (file: string) => (file.startsWith("lib/") ? file.split("/")[1] : file);
const sourceOf = (file: string) => readFileSync(file, "utf8");
const libFiles = readdirSync("lib", { recursive: true })
  .map((file) => `lib/${file.replaceAll("\\", "/")}`)
  .filter((file) => file.endsWith(".ts") && LAYERS.includes(layerOf(file)));

/** Our own files by their path from the root, and packages by name. */
function importsOf(file: string) {
  return [...sourceOf(file).matchAll(/(?:from |import\(?\s*)"([^"]+)"/g)].map(([, target]) => {
    if (!/^(\.|@\/)/.test(target)) return target;
    const path = target.startsWith("@/")
      ? target.slice(2)
      : posix.join(posix.dirname(file), target);
    return [`${path}.ts`, `${path}/index.ts`].find((candidate) => existsSync(candidate)) ?? path;
  });
}

function reachedFrom(entry: string) {
  const reached = new Set([entry]);
  for (const file of reached)
    if (file.endsWith(".ts")) for (const next of importsOf(file)) reached.add(next);
  return [...reached];
}

test("imports in lib run downward", () => {
  const upward = libFiles.flatMap((file) =>
    importsOf(file)
      .filter((target) => /^(lib|app|scripts|test)\//.test(target))
      .filter((target) => LAYERS.indexOf(layerOf(target)) < LAYERS.indexOf(layerOf(file)))
      .map((target) => `${file} imports ${target}`),
  );
  expect(upward).toEqual([]);
  expect(new Set(libFiles.map(layerOf))).toEqual(new Set(LAYERS));
});

test("protocol and providers know nothing of Next.js, the environment or the store", () => {
  const reached = ["lib/protocol/index.ts", "lib/providers/index.ts"].flatMap(reachedFrom);
  const ours = reached.filter((file) => file.endsWith(".ts"));
  expect(new Set(ours.map(layerOf))).toEqual(new Set(["protocol", "providers", "messages"]));
  expect(reached.filter((name) => /^(next|react|kysely)/.test(name))).toEqual([]);
  expect(ours.filter((file) => sourceOf(file).includes("process.env"))).toEqual([]);
});

test("the guard reaches no store, no provider and no Node module", () => {
  const reached = reachedFrom("lib/session/guard.ts");
  const beyond = reached.filter((file) => /^lib\/(?!session|sealing|config)/.test(file));
  expect(beyond.sort()).toEqual(["lib/protocol/loopback.ts", "lib/protocol/watch/cache-policy.ts"]);
  expect(reached.filter((name) => name.startsWith("node:"))).toEqual([]);
});

test("the guard reaches no URL.parse, which a host's edge runtime may lack", () => {
  const ours = reachedFrom("lib/session/guard.ts").filter((file) => file.endsWith(".ts"));
  expect(ours.filter((file) => /URL\.(parse|canParse)\(/.test(sourceOf(file)))).toEqual([]);
});

test("one module in lib reads auth.config.ts", () => {
  expect(libFiles.filter((file) => importsOf(file).includes("auth.config.ts"))).toEqual([
    "lib/runtime/current-app.ts",
  ]);
});

test("two files hold all use of Next's internals, and the docs name both", () => {
  const internal =
    /next\/dist\/(?!bin)|__NEXT_|x-(middleware|action|nextjs)-|["'](rsc|\.rsc|next-(url|action|router-)[^"']*|\/_not-found)["']/;
  const files = readdirSync("lib", { recursive: true })
    .map((file) => `lib/${file.replaceAll("\\", "/")}`)
    .filter((file) => /\.(ts|mjs)$/.test(file) && LAYERS.includes(layerOf(file)));
  const users = files.filter((file) => internal.test(sourceOf(file))).sort();
  expect(users).toEqual(["lib/config/next-internals.mjs", "lib/session/next-internals.ts"]);
  for (const file of users) expect(sourceOf("docs/architecture.md")).toContain(file);
});

test("Next.js is held to the minor version that its internals were tested with", () => {
  const { dependencies } = JSON.parse(sourceOf("package.json"));
  const { version } = JSON.parse(sourceOf("node_modules/next/package.json"));
  const [, tested] = /tested with Next\.js (\d+\.\d+)/.exec(sourceOf("docs/architecture.md"));
  expect(dependencies.next).toMatch(new RegExp(`^~?${tested}\\.`));
  expect(version).toMatch(new RegExp(`^${tested}\\.`));
});
