// Plain JavaScript with no imports of ours, since the first install and the update use it.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

/** @typedef {"npm" | "pnpm" | "yarn" | "bun"} PackageManager */

/** @type {Record<PackageManager, string[]>} */
export const LOCK_FILES = {
  npm: ["package-lock.json"],
  pnpm: ["pnpm-lock.yaml"],
  yarn: ["yarn.lock"],
  bun: ["bun.lock", "bun.lockb"],
};

/** @type {PackageManager[]} */
const OTHERS = ["pnpm", "yarn", "bun"];

export const INSTALL = {
  npm: "npm install --include=dev --no-audit --no-fund",
  pnpm: "pnpm install --no-frozen-lockfile",
  yarn: "yarn install",
  bun: "bun install",
};

/**
 * The one that package.json names, or else whose lock file is here, or else that runs this script.
 * npm's lock file proves nothing, since it comes with Foyer.
 * @returns {PackageManager}
 */
export function packageManager() {
  const declared = /"packageManager"\s*:\s*"(npm|pnpm|yarn|bun)@/.exec(
    existsSync("package.json") ? readFileSync("package.json", "utf8") : "",
  );
  if (declared) return /** @type {PackageManager} */ (declared[1]);
  const running = OTHERS.find((name) => process.env.npm_config_user_agent?.startsWith(`${name}/`));
  const locked = OTHERS.filter((name) => lockFileOf(name));
  return locked.find((name) => name === running) ?? locked[0] ?? running ?? "npm";
}

/** @type {(manager: PackageManager) => string | undefined} */
export function lockFileOf(manager) {
  return LOCK_FILES[manager].find((file) => existsSync(file));
}

/**
 * What the developer types to run a script of package.json.
 * @type {(script: string, args?: string) => string}
 */
export function scriptCommand(script, args = "") {
  const manager = packageManager();
  // Without "run", `pnpm update` and `bun test` are commands of their own.
  if (manager !== "npm") return `${manager} run ${script} ${args}`.trim();
  const command = script === "start" || script === "test" ? `npm ${script}` : `npm run ${script}`;
  return args ? `${command} -- ${args}` : command;
}

/**
 * Runs a command such as those of INSTALL, with development packages included, and returns whether it worked.
 * @type {(command: string) => boolean}
 */
export function runInstall(command) {
  const { status } = spawnSync(command, {
    // Most of them are batch files on Windows.
    shell: true,
    // On stderr, so that a command which prints JSON still does.
    stdio: ["inherit", 2, 2],
    env: { ...process.env, NODE_ENV: "development", YARN_ENABLE_IMMUTABLE_INSTALLS: "false" },
  });
  return status === 0;
}
