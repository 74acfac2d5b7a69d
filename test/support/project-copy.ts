import {
  copyFileSync,
  cpSync,
  existsSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { tempFolder } from "../../scripts/temp-folder";
import { read, snippetsOf } from "./manual";

const NOT_IN_A_CLONE =
  /^(node_modules|\.git|\.next|\.data|\.test-builds|test-results|next-env\.d\.ts|.*\.tsbuildinfo|\.env(?!\.example).*)$/;
const HOME_PAGES = /^(\([^)]*\)[\\/])*(dashboard[\\/](\([^)]*\)[\\/])*)?page\.\w+$/;

/** The entries at the top of a fresh clone. */
export const projectEntries = () => readdirSync(".").filter((name) => !NOT_IN_A_CLONE.test(name));

/**
 * Whose site a test runs. "app" is the project as it stands. "foyer" has test/stand-in in place of
 * the owner's rules, landing page and dashboard, which Foyer's tests must not depend on.
 */
export type SiteKind = "app" | "foyer";

const STAND_IN = read("test/stand-in/middleware.ts");
/** The middleware as an older project has it, which runs for handlers too. */
export const BEFORE_HANDLERS = STAND_IN.replace("export const provenHandlers = true;", "").replace(
  "(?!api/|",
  () => "(?!api/auth/|api/me$|api/health$|",
);

export const hasFoyersMiddleware = () =>
  existsSync("middleware.ts") && read("middleware.ts") === STAND_IN;

export function copySite(kind: SiteKind, to: string, entries = projectEntries()) {
  for (const name of entries) cpSync(name, join(to, name), { recursive: true });
  if (kind === "app") return;

  for (const file of readdirSync(join(to, "app"), { recursive: true })) {
    if (HOME_PAGES.test(file)) rmSync(join(to, "app", file));
  }
  rmSync(join(to, "proxy.ts"), { force: true });
  copyFileSync("auth.config.ts", join(to, "owners.config.ts"));
  cpSync("test/stand-in", to, { recursive: true });
  // An app's handlers and rewrites may pass the build's proof only with its own middleware.
  if (!hasFoyersMiddleware()) writeFileSync(join(to, "middleware.ts"), BEFORE_HANDLERS);
  // The manual's own recipes, at paths that no owner has.
  for (const { file, code } of snippetsOf("docs/common-tasks.md")) {
    const name = /(?:welcome\/|components\/)(.*)/.exec(file)?.[1];
    const folder = join(
      to,
      file.startsWith("app/")
        ? "app/(protected)/stand-in/welcome"
        : "app/(public)/stand-in/account",
    );
    if (!name) continue;
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, name), code);
  }
}

/** The project as a new user has it once installed, in a folder of its own. */
export function copyProject(kind: SiteKind = "foyer") {
  const folder = tempFolder();
  copySite(kind, folder.path);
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
    // npm rewrites this list in place, which through a link would change the original too.
    else if (entry.name === ".package-lock.json") copyFileSync(source, target);
    else {
      try {
        linkSync(source, target);
      } catch {
        copyFileSync(source, target);
      }
    }
  }
}
