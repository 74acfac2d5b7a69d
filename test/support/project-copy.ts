import {
  copyFileSync,
  cpSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  symlinkSync,
} from "node:fs";
import { join } from "node:path";
import { tempFolder } from "../../scripts/temp-folder";

const NOT_IN_A_CLONE = /^(node_modules|\.git|\.next|\.data|test-results|\.env(?!\.example).*)$/;

/** The project as a new user has it once installed, in a folder of its own. */
export function copyProject() {
  const folder = tempFolder();
  for (const name of readdirSync(".").filter((entry) => !NOT_IN_A_CLONE.test(entry))) {
    cpSync(name, join(folder.path, name), { recursive: true });
  }
  linkTree("node_modules", join(folder.path, "node_modules"));
  return folder;
}

/** Hard links where the disk allows: Turbopack does not follow a symbolic link out of the project. */
function linkTree(from: string, to: string) {
  mkdirSync(to);
  for (const entry of readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [join(from, entry.name), join(to, entry.name)];
    if (entry.isDirectory()) linkTree(source, target);
    else if (entry.isSymbolicLink()) symlinkSync(readlinkSync(source), target);
    else {
      try {
        linkSync(source, target);
      } catch {
        copyFileSync(source, target);
      }
    }
  }
}
