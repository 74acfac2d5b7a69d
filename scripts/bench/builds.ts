import { exec } from "node:child_process";
import { createHash } from "node:crypto";
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join, parse, relative, resolve, sep } from "node:path";
import { promisify } from "node:util";
import { nextBin, runNode } from "./processes";

const CHECKOUT = resolve(import.meta.dirname, "../..");
const MARKER = ".foyer-bench";
/** Next would take a folder with pnpm's files for the root, and look for packages there. */
const NOT_COPIED =
  /^(\.|(node_modules|cache|test-results|package-lock\.json|pnpm-.*|test|scripts|docs)$|(vitest|playwright)\.|.*\.tsbuildinfo$)/;
/** Without these, a copy of the project is an ordinary Next.js site with the same pages. */
const FOYERS_HOOKS_INTO_NEXT = /^(middleware|proxy|instrumentation|next\.config)\./;
const FALLBACKS = /^(forbidden|unauthorized)\./;
const PEERS = {
  "next-auth": "5.0.0-beta.32",
  "better-auth": "1.7",
  "@better-auth/api-key": "1.7",
  "better-sqlite3": "12",
};

/** Each app is apps/shared with these folders of apps/ laid over it. */
const LAYERS = {
  foyer: ["foyer"],
  landing: ["foyer", "pass-through"],
  none: ["none"],
  "pass-through": ["none", "pass-through"],
  secured: ["none", "secured"],
  authjs: ["authjs"],
  "better-auth": ["better-auth"],
  "api-key": ["better-auth", "api-key"],
};

export type AppName = keyof typeof LAYERS;
export const APPS = Object.keys(LAYERS) as AppName[];

const isOurs = (app: AppName): boolean => app === "foyer" || app === "landing";

export function appPath(folder: string, app: AppName): string {
  return join(folder, isOurs(app) ? "ours" : "peers", app);
}

export function installedVersion(project: string, name: string): string {
  return JSON.parse(readFileSync(join(project, "node_modules", name, "package.json"), "utf8"))
    .version;
}

/** We delete inside the folder, so it has to be new, empty or ours. */
export function claimFolder(folder: string): void {
  if ((folder + sep).startsWith(CHECKOUT + sep))
    throw new Error("--folder must be outside the project");
  mkdirSync(folder, { recursive: true });
  if (readdirSync(folder).length > 0 && !existsSync(join(folder, MARKER)))
    throw new Error(`${folder} is not empty, and the benchmark did not make it`);
  writeFileSync(join(folder, MARKER), "");
}

/** Builds each app, unless the folder has a build of the same source. */
export async function buildAll(folder: string, apps: AppName[]): Promise<void> {
  const [ours, peers] = [apps.filter(isOurs), apps.filter((app) => !isOurs(app))];
  const results = await Promise.allSettled([buildPeers(folder, peers), buildOurs(folder, ours)]);
  for (const result of results) if (result.status === "rejected") throw result.reason;
}

async function buildPeers(folder: string, apps: AppName[]): Promise<void> {
  const peers = join(folder, "peers");
  const ours = ["next", "react", "react-dom"].map((name) => [
    name,
    installedVersion(CHECKOUT, name),
  ]);
  const manifest = JSON.stringify({
    type: "module",
    dependencies: { ...Object.fromEntries(ours), ...PEERS },
    allowScripts: { "better-sqlite3": true },
  });
  await unlessFilled(peers, manifest, async () => {
    writeFileSync(join(peers, "package.json"), manifest);
    await promisify(exec)("npm install --no-audit --no-fund", { cwd: peers });
  });
  for (const app of apps) {
    await unlessFilled(appPath(folder, app), manifest + digestOf(layersOf(app)), () =>
      build(folder, app),
    );
  }
}

async function buildOurs(folder: string, apps: AppName[]): Promise<void> {
  const ours = join(folder, "ours");
  // A copy and not a link: Next does not follow links out of the folder that has the lock file.
  await unlessFilled(ours, readFileSync(join(CHECKOUT, "package-lock.json"), "utf8"), () => {
    for (const name of ["node_modules", "package.json", "package-lock.json"])
      cpSync(join(CHECKOUT, name), join(ours, name), { recursive: true, verbatimSymlinks: true });
  });
  for (const app of apps) {
    const path = appPath(folder, app);
    const names = readdirSync(CHECKOUT)
      .filter((name) => !NOT_COPIED.test(name))
      .filter((name) => app === "foyer" || !FOYERS_HOOKS_INTO_NEXT.test(name));
    const recipe = digestOf([...names.map((name) => join(CHECKOUT, name)), ...layersOf(app)]);
    await unlessFilled(path, recipe, () => {
      copyProject(path, names);
      return build(folder, app);
    });
  }
}

function copyProject(copy: string, names: string[]): void {
  for (const name of names) cpSync(join(CHECKOUT, name), join(copy, name), { recursive: true });

  // Foyer's pages move into a route group with their layout, so the small page can have the shared one.
  renameSync(join(copy, "app"), join(copy, "(foyer)"));
  mkdirSync(join(copy, "app"));
  renameSync(join(copy, "(foyer)"), join(copy, "app/(foyer)"));
  // Foyer has Next embed these in every page, the small one too.
  for (const name of readdirSync(join(copy, "app/(foyer)")).filter((one) => FALLBACKS.test(one))) {
    const source = `export { default } from "@/app/${parse(name).name}";`;
    for (const folder of ["app", "app/(bench)"]) {
      mkdirSync(join(copy, folder), { recursive: true });
      writeFileSync(join(copy, folder, name), source);
    }
  }
  const tsconfig = JSON.parse(readFileSync(join(copy, "tsconfig.json"), "utf8"));
  tsconfig.compilerOptions.paths["@/app/*"] = ["./app/(foyer)/*"];
  writeFileSync(join(copy, "tsconfig.json"), JSON.stringify(tsconfig));
}

async function build(folder: string, app: AppName): Promise<void> {
  const path = appPath(folder, app);
  for (const layer of layersOf(app)) cpSync(layer, path, { recursive: true });
  await runNode(path, [nextBin(path), "build"]);
}

function layersOf(app: AppName): string[] {
  return ["shared", ...LAYERS[app]].map((layer) => join(import.meta.dirname, "apps", layer));
}

function digestOf(paths: string[]): string {
  const hash = createHash("sha256");
  const add = (path: string): void => {
    hash.update(relative(CHECKOUT, path));
    if (statSync(path).isFile()) hash.update(readFileSync(path));
    else for (const name of readdirSync(path).sort()) add(join(path, name));
  };
  paths.forEach(add);
  return hash.digest("hex");
}

/** Empties and fills a folder, unless it was last filled from the same recipe. */
async function unlessFilled(path: string, recipe: string, fill: () => unknown): Promise<void> {
  const stamp = join(path, ".recipe");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === recipe) return;
  rmSync(path, { recursive: true, force: true });
  mkdirSync(path, { recursive: true });
  await fill();
  writeFileSync(stamp, recipe);
}
