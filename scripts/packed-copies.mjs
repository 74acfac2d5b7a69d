// `npm pack` leaves these files out, so they travel under other names and install.mjs restores them.
import { copyFileSync, rmSync } from "node:fs";

/** @type {[name: string, copy: string][]} */
export const packedCopies = [
  ["package-lock.json", "scripts/packed-lock.json"],
  [".gitignore", "scripts/packed-gitignore"],
];

for (const [name, copy] of packedCopies) {
  if (process.argv[2] === "create") copyFileSync(name, copy);
  if (process.argv[2] === "remove") rmSync(copy, { force: true });
}
