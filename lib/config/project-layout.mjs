import { existsSync } from "node:fs";
import { basename, join } from "node:path";

/** Next also looks for these in src/. Foyer, and its updates, look only at the top. */
const MOVABLE = ["app", "middleware.ts", "proxy.ts", "instrumentation.ts"];

/**
 * Throws if the project was moved to src/, where its public pages would lead to the login page.
 * @param {string} root The folder that holds lib/.
 */
export function refuseSrcFolder(root) {
  const moved = MOVABLE.filter(
    (name) => existsSync(join(root, "src", name)) && !existsSync(join(root, name)),
  );
  if (basename(root) === "src" && !existsSync(join(root, "package.json")))
    moved.push("lib", ...MOVABLE.filter((name) => existsSync(join(root, name))));
  if (moved.length === 0) return;
  throw new Error(
    `Foyer does not work from src/. Move ${moved.map((name) => `src/${name}`).join(", ")} back to the top of the project, where the guard and updates look. Your own components can stay in src/.`,
  );
}
