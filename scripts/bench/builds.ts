import { exec } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join, resolve, sep } from "node:path";
import { promisify } from "node:util";
import { nextBin, runNode } from "./processes";

const CHECKOUT = resolve(import.meta.dirname, "../..");
const MARKER = ".foyer-bench";
const NOT_COPIED = /^(\.|(node_modules|test|scripts|docs)$|(vitest|playwright)\.)/;
const PEERS = { "next-auth": "5.0.0-beta.32", "better-auth": "1.7", "better-sqlite3": "12" };

/** Each app is apps/shared with these folders of apps/ laid over it. */
const LAYERS = {
  foyer: ["foyer"],
  none: ["none"],
  "pass-through": ["none", "pass-through"],
  authjs: ["authjs"],
  "better-auth": ["better-auth"],
};

export type AppName = keyof typeof LAYERS;

export function appPath(folder: string, app: AppName): string {
  return join(folder, app === "foyer" ? "" : "peers", app);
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

/** Foyer is always built afresh, the others only if the folder lacks them. */
export async function buildAll(folder: string): Promise<void> {
  const results = await Promise.allSettled([buildPeers(folder), buildFoyer(folder)]);
  for (const result of results) if (result.status === "rejected") throw result.reason;
}

async function buildPeers(folder: string): Promise<void> {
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
  for (const app of ["none", "pass-through", "authjs", "better-auth"] as const) {
    await unlessFilled(appPath(folder, app), manifest, () => build(folder, app));
  }
}

async function buildFoyer(folder: string): Promise<void> {
  const copy = appPath(folder, "foyer");
  // A copy and not a link: Next does not follow links out of a project.
  await unlessFilled(copy, readFileSync(join(CHECKOUT, "package-lock.json"), "utf8"), () =>
    cpSync(join(CHECKOUT, "node_modules"), join(copy, "node_modules"), {
      recursive: true,
      verbatimSymlinks: true,
    }),
  );
  const sources = (path: string): string[] =>
    readdirSync(path).filter((name) => !NOT_COPIED.test(name));
  for (const name of sources(copy)) rmSync(join(copy, name), { recursive: true });
  for (const name of sources(CHECKOUT))
    cpSync(join(CHECKOUT, name), join(copy, name), { recursive: true });

  // Foyer's pages move into a route group with their layout, so the small page can have the shared one.
  renameSync(join(copy, "app"), join(copy, "(foyer)"));
  mkdirSync(join(copy, "app"));
  renameSync(join(copy, "(foyer)"), join(copy, "app/(foyer)"));
  const tsconfig = JSON.parse(readFileSync(join(copy, "tsconfig.json"), "utf8"));
  tsconfig.compilerOptions.paths["@/app/*"] = ["./app/(foyer)/*"];
  writeFileSync(join(copy, "tsconfig.json"), JSON.stringify(tsconfig));
  await build(folder, "foyer");
}

async function build(folder: string, app: AppName): Promise<void> {
  const path = appPath(folder, app);
  for (const layer of ["shared", ...LAYERS[app]]) {
    cpSync(join(import.meta.dirname, "apps", layer), path, { recursive: true });
  }
  await runNode(path, [nextBin(path), "build"]);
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
