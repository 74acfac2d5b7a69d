import { execFileSync, execSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { hasRelease, NO_RELEASE, RELEASE } from "../../support/git";
import { read } from "../../support/manual";
import { json, lines } from "../../support/update";
import {
  byBoth,
  byFoyer,
  byOwner,
  diverged,
  LOGIN,
  MANIFEST,
  STORE,
  succeeding,
} from "./small-project";

describe("a project from before the merge", () => {
  const LIST = read("scripts/foyer-files.txt");
  const SECOND = {
    [STORE]: byFoyer(STORE),
    [LOGIN]: byFoyer(LOGIN),
    "lib/store/gone.ts": null,
    "app/new/page.tsx": "new",
    "tsconfig.json": byFoyer("tsconfig"),
    "scripts/foyer-files.txt": LIST,
    "package.json": json({ ...MANIFEST, scripts: { dev: "2" } }),
  };

  test("runs the update straight from git, with the manual's command", () => {
    const { node, file, foyer, owner } = diverged({ [LOGIN]: byOwner(LOGIN) }, SECOND);
    for (const path of ["scripts", "lib/config"])
      cpSync(path, join(foyer.path, path), { recursive: true });
    foyer.commit("The update");
    const [, source, args] = /^git show (\S+) \| node (.*)$/m.exec(read("docs/updating.md"));
    owner.git("fetch", "foyer");
    const input = owner.git("show", source);
    expect(succeeding(node([...args.split(" "), "--dry-run"], { input }))).toContain("dry run");
    succeeding(node(args.split(" "), { input }));
    expect(file(LOGIN)).toBe(byBoth(LOGIN));
  });

  test("gets the core from the released script, and its pages from a second run", ({ skip }) => {
    skip(!hasRelease(), NO_RELEASE);
    const { node, update, file, foyer, owner, first, second } = diverged(
      { [LOGIN]: byOwner(LOGIN), "lib/utils.ts": "mine", "lib/store/mine.ts": "mine" },
      SECOND,
    );
    const input = execFileSync("git", ["show", `${RELEASE}:scripts/update.mjs`], {
      encoding: "utf8",
    });
    succeeding(node(["--input-type=module", "-"], { input }));
    expect([STORE, LOGIN].map(file)).toEqual([byFoyer(STORE), byOwner(LOGIN)]);
    owner.commit("The core, and an edit to it", { [STORE]: byBoth(STORE) });

    foyer.commit("Third", {
      [STORE]: lines(STORE, { 10: "third" }),
      "tsconfig.json": lines("tsconfig", { 10: "third" }),
      "package.json": json({ ...MANIFEST, scripts: { dev: "3" } }),
    });
    const output = succeeding(update());
    expect(output).toMatch(
      new RegExp(`${first.slice(0, 7)}.*pages.*\n.*${second.slice(0, 7)}.*lib/`),
    );
    expect([LOGIN, "app/new/page.tsx", STORE, "tsconfig.json"].map(file)).toEqual([
      byBoth(LOGIN),
      "new",
      lines(STORE, { 1: "the owner's", 10: "third" }),
      lines("tsconfig", { 10: "third" }),
    ]);
    expect(JSON.parse(file("package.json")).scripts).toEqual({ dev: "3" });
    expect(["lib/utils.ts", "lib/store/mine.ts"].map(file)).toEqual(["mine", "mine"]);
  });

  test("can still use the released manual's git command, which spares the owner's folders in lib/", () => {
    const listed = LIST.match(/^[^:\n].*/gm).map((path) => [
      /\.ts$/.test(path) ? path : `${path}/a.ts`,
      "2",
    ]);
    const own = {
      "lib/utils.ts": "mine",
      "lib/hooks/use-cart.ts": "mine",
      "test/app/a.ts": "mine",
    };
    const { file, owner } = diverged(own, { ...SECOND, ...Object.fromEntries(listed) });
    execSync(
      "git fetch foyer && git show foyer/main:scripts/foyer-files.txt | git restore --source=foyer/main --staged --worktree --pathspec-from-file=-",
      { cwd: owner.path, stdio: "pipe" },
    );
    expect([STORE, ...Object.keys(own)].map(file)).toEqual([
      byFoyer(STORE),
      "mine",
      "mine",
      "mine",
    ]);
  });
});
