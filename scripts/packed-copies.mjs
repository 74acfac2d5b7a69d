// `npm pack` leaves these files out, so they travel under other names and install.mjs restores them.
import { copyFileSync, rmSync } from "node:fs";

/** @type {[name: string, copy: string][]} */
export const packedCopies = [
  ["package-lock.json", "scripts/packed-lock.json"],
  [".gitignore", "scripts/packed-gitignore"],
];

const command = process.argv[1]?.endsWith("packed-copies.mjs") && process.argv[2];
for (const [name, copy] of packedCopies) {
  if (command === "create") copyFileSync(name, copy);
  if (command === "remove") rmSync(copy, { force: true });
}
