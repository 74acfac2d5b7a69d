import { existsSync, readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";
import { allFeatures } from "../lib/features";
import { LAYERS, LIB_PARTS } from "./support/layers";

/** The imports that are loaded with their file. */
const AT_ONCE = /^(?:import|export) (?!type )[^;]*? from "([^"]+)"/gm;

const partOf = (file: string) => (file.startsWith("lib/") ? file.split("/")[1] : file);
const sourceOf = (file: string) => readFileSync(file, "utf8");
const libFiles = readdirSync("lib", { recursive: true })
  .map((file) => `lib/${file.replaceAll("\\", "/")}`)
  .filter((file) => file.endsWith(".ts") && LIB_PARTS.includes(partOf(file)));

/** Our own files by their path from the root, and packages by name. */
function importsOf(file: string, pattern = /(?:from |import\(?\s*|declare module )"([^"]+)"/g) {
  return [...sourceOf(file).matchAll(pattern)].map(([, target]) => {
    if (!/^(\.|@\/)/.test(target)) return target;
    const path = target.startsWith("@/")
      ? target.slice(2)
      : posix.join(posix.dirname(file), target);
    return [`${path}.ts`, `${path}/index.ts`].find((candidate) => existsSync(candidate)) ?? path;
  });
}

function reachedFrom(entry: string, pattern?: RegExp) {
  const reached = new Set([entry]);
  for (const file of reached)
    if (file.endsWith(".ts")) for (const next of importsOf(file, pattern)) reached.add(next);
  return [...reached];
}

const depthOf = (file: string) =>
  Object.values(LAYERS).findIndex((parts) => parts.includes(partOf(file)));
const filesIn = (layer: keyof typeof LAYERS) =>
  libFiles.filter((file) => LAYERS[layer].includes(partOf(file)));
const codeOf = (file: string) => sourceOf(file).replace(/\/\*[\s\S]*?\*\/|^\s*\/\/.*/gm, "");
const importsWhere = (files: string[], isWrong: (file: string, target: string) => boolean) =>
  files.flatMap((file) =>
    importsOf(file)
      .filter((target) => /^(lib|app|scripts|test)\//.test(target) && isWrong(file, target))
      .map((target) => `${file} imports ${target}`),
  );

test("imports run down the four layers, but for the one that puts the app together", () => {
  expect(importsWhere(libFiles, (file, target) => depthOf(target) < depthOf(file))).toEqual([
    "lib/runtime/current-app.ts imports lib/features/index.ts",
  ]);
  expect(new Set(libFiles.map(partOf))).toEqual(new Set(LIB_PARTS));
});

test("within the base, they run down its list", () => {
  const rank = (file: string) => LAYERS.base.indexOf(partOf(file));
  expect(importsWhere(filesIn("base"), (file, target) => rank(target) < rank(file))).toEqual([]);
});

test("the list has every feature, and each imports only earlier ones that it declares", () => {
  const names = allFeatures.features.map(({ name }) => name);
  expect(readdirSync("lib/features").sort()).toEqual([...names, "index.ts"].sort());
  for (const [index, { name, buildsOn = [] }] of allFeatures.features.entries()) {
    const own = libFiles.filter((file) => file.startsWith(`lib/features/${name}/`));
    const isUndeclared = (_file, target) =>
      partOf(target) === "features" && ![name, ...buildsOn].includes(target.split("/")[2]);
    expect(importsWhere(own, isUndeclared)).toEqual([]);
    expect(names.slice(0, index)).toEqual(expect.arrayContaining(buildsOn));
  }
});

test("the core asks no feature's switch", () => {
  const asks = /settings\.(organizations|apiTokens|passkeys|passwords)\b|methodOfKind\(\w+, "/;
  expect(filesIn("core").filter((file) => asks.test(codeOf(file)))).toEqual([]);
});

test("neither the list nor the routes' entry point loads a feature's handlers", () => {
  const loaded = ["lib/features/index.ts", "lib/auth/handlers.ts"].flatMap((file) =>
    reachedFrom(file, AT_ONCE),
  );
  const ofFeatures = loaded.filter((file) => partOf(file) === "features");
  expect(ofFeatures).toContain("lib/features/passwords/feature.ts");
  expect(ofFeatures.filter((file) => /\b(Request|Response|FormData)\b/.test(codeOf(file)))).toEqual(
    [],
  );
});

const TABLES = {
  accounts:
    "users identities unlinked_identities provider_tokens activity foyer_invitations foyer_conflicts foyer_releases foyer_authenticators foyer_recovery_codes foyer_former_providers foyer_expected_providers foyer_daily_counts foyer_search_words foyer_connections",
  session: "sessions foyer_pending_sign_ins foyer_generations",
  changes: "foyer_admin_log",
  "rate-limits": "foyer_rate_limits",
  store: "spent_values provider_documents migrations foyer_imported",
  "features/email": "foyer_email_codes",
  "features/passkeys": "foyer_passkeys",
  "features/passwords": "foyer_passwords",
  "features/api-tokens": "foyer_api_tokens",
  "features/oauth-server": "foyer_oauth_tokens foyer_oauth_clients foyer_oauth_requests",
  "features/backend-jwts": "foyer_signing_keys",
  "features/domains": "foyer_domains",
  "features/scim":
    "foyer_directories foyer_directory_tokens foyer_directory_people foyer_directory_groups foyer_directory_memberships foyer_directory_errors",
  "features/organizations":
    "foyer_organizations foyer_customer_providers foyer_members foyer_former_members foyer_removed_identities foyer_member_invitations foyer_organization_log",
};

test("only a table's own folder names it, apart from the store, the judge's queries and what moves rows in bulk", () => {
  const [, declared] = /interface Tables \{(.*?)^\}/ms.exec(codeOf("lib/store/schema.ts"));
  expect(Object.values(TABLES).join(" ").split(" ").sort()).toEqual(
    declared.match(/(?<=^ {2})\w+(?=:)/gm).sort(),
  );

  const exempt =
    /^lib\/store\/|^lib\/access\/session-lookup|^lib\/features\/api-tokens\/lookup|^scripts\/(users\/(import|move)|bench)\//;
  const scripts = readdirSync("scripts", { recursive: true }).map(
    (file) => `scripts/${file.replaceAll("\\", "/")}`,
  );
  const files = [...libFiles, ...scripts.filter((file) => file.endsWith(".ts"))].filter(
    (file) => !exempt.test(file),
  );
  // The first tables have plain words for names, so those count only where a query could take them.
  const before =
    /(?:(?:From|Into|Table|Join|pruneBefore)\(\s*"|\b(?:db|dialect|locked|store),\s*"|\b(?:from|join|into|update) (?=\w+\s+(?:as|where|set|limit)\b))/
      .source;
  const strays = Object.entries(TABLES).flatMap(([folder, names]) =>
    names.split(" ").flatMap((name) => {
      const naming = new RegExp(`${name.includes("_") ? "\\b" : before}${name}\\b`);
      const namers = files.filter((file) => naming.test(codeOf(file)));
      if (folder !== "store") expect(namers, name).not.toEqual([]);
      return namers
        .filter((file) => !file.startsWith(`lib/${folder}/`))
        .map((file) => `${file} names ${name}`);
    }),
  );
  expect(strays).toEqual([]);
});

test.each([
  ["ends a session", /(?<!function )\bdeleteSessions\(/],
  [
    "ends a token or an invitation",
    /deleteRows\(db, "foyer_(api_tokens|member_invitations)"|\(db, email, senderId\)/,
  ],
  [
    "writes to a log or sends a security email",
    /(?<!function )\b(recordActivity|recordAction|sendSecurityEmail)\(/,
  ],
  ["calls an `on` hook", /\bcallHook\(/],
])("only the table of events %s", (_what, pattern) => {
  const files = libFiles.filter((file) => pattern.test(codeOf(file)));
  expect(files).not.toEqual([]);
  expect(
    files.filter((file) => !/\/events[./]|^lib\/changes\/(record|trail)\.ts/.test(file)),
  ).toEqual([]);
});

test("protocol and providers know nothing of Next.js, the environment or the store", () => {
  const reached = ["lib/protocol/index.ts", "lib/providers/index.ts"].flatMap((file) =>
    reachedFrom(file),
  );
  const ours = reached.filter((file) => file.endsWith(".ts"));
  expect(new Set(ours.map(partOf))).toEqual(new Set(["protocol", "providers", "messages"]));
  expect(reached.filter((name) => /^(next|react|kysely)/.test(name))).toEqual([]);
  expect(ours.filter((file) => sourceOf(file).includes("process.env"))).toEqual([]);
});

test("the guard reaches no store, no provider and no Node module", () => {
  const reached = reachedFrom("lib/session/guard.ts");
  const beyond = reached.filter((file) => /^lib\/(?!session|sealing|config)/.test(file));
  expect(beyond.sort()).toEqual(["lib/protocol/loopback.ts", "lib/protocol/watch/cache-policy.ts"]);
  expect(reached.filter((name) => name.startsWith("node:"))).toEqual([]);
});

test.each([
  ["the guard", "lib/session/guard.ts", ["zod", "kysely", "jose", "lib/messages/en.ts"]],
  [
    "the start",
    "lib/runtime/start.ts",
    ["zod", "jose", "intl-messageformat", "lib/providers/index.ts", "lib/features/index.ts"],
  ],
  ["signJwt, until it signs,", "lib/features/backend-jwts/sign-jwt.ts", ["jose"]],
  [
    "a session check",
    "lib/http/next-session.ts",
    ["jose", "@formatjs/intl-localematcher", "lib/store/connect.ts", "lib/admin/admin.ts"],
  ],
])("%s loads nothing large that a first page can do without", (_, entry, large) => {
  // What an app's own auth.config.ts imports is its own choice.
  const ours = new RegExp(AT_ONCE.source.replace('"(', '"(?!.*auth\\.config)('), "gm");
  const loaded = reachedFrom(entry, ours);
  expect(loaded).toContain("lib/config/settings.ts");
  expect(large.filter((name) => loaded.includes(name))).toEqual([]);
});

test("the guard reaches no URL.parse, which a host's edge runtime may lack", () => {
  const ours = reachedFrom("lib/session/guard.ts").filter((file) => file.endsWith(".ts"));
  expect(ours.filter((file) => /URL\.(parse|canParse)\(/.test(sourceOf(file)))).toEqual([]);
});

test("one module in lib reads auth.config.ts", () => {
  expect(libFiles.filter((file) => importsOf(file).includes("auth.config.ts"))).toEqual([
    // For its type alone.
    "lib/runtime/declared-names.ts",
    "lib/runtime/foundation.ts",
  ]);
});

test("three files hold all use of Next's internals, and the docs name each", () => {
  const internal =
    /next\/dist\/(?!bin)|__NEXT_|NEXT_REDIRECT|\$\$id|x-(middleware|action|nextjs)-|["'](rsc|\.rsc|next-(url|action|router-)[^"']*|\/_not-found)["']/;
  const files = readdirSync("lib", { recursive: true })
    .map((file) => `lib/${file.replaceAll("\\", "/")}`)
    .filter((file) => /\.(ts|mjs)$/.test(file) && LIB_PARTS.includes(partOf(file)));
  const users = files.filter((file) => internal.test(sourceOf(file))).sort();
  expect(users).toEqual([
    "lib/config/next-internals.mjs",
    "lib/http/forms/browser.ts",
    "lib/session/next-internals.ts",
  ]);
  for (const file of users) expect(sourceOf("docs/architecture.md")).toContain(file);
});

test("Next.js is held to the minor version that its internals were tested with", () => {
  const { dependencies } = JSON.parse(sourceOf("package.json"));
  const { version } = JSON.parse(sourceOf("node_modules/next/package.json"));
  const [, tested] = /tested with Next\.js (\d+\.\d+)/.exec(sourceOf("docs/architecture.md"));
  expect(dependencies.next).toMatch(new RegExp(`^~?${tested}\\.`));
  expect(version).toMatch(new RegExp(`^${tested}\\.`));
});

test("text is normalised in one place, which checks its length first", () => {
  expect(libFiles.filter((file) => /\.normalize\(/.test(codeOf(file)))).toEqual([
    "lib/protocol/fold.ts",
  ]);
});
