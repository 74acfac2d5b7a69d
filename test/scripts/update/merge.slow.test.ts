import { chmodSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { json, lines, startProject } from "../../support/update";
import {
  ADMIN,
  byBoth,
  byFoyer,
  byOwner,
  clashing,
  DASHBOARD,
  diverged,
  FIRST,
  failing,
  HOME,
  LOGIN,
  MANIFEST,
  STORE,
  succeeding,
} from "./small-project";

describe("a merge", () => {
  test("replaces, adds, deletes and merges, and commits nothing", () => {
    const { update, file, owner, installs } = diverged(
      { [LOGIN]: byOwner(LOGIN), "lib/store/mine.ts": "mine" },
      {
        [LOGIN]: byFoyer(LOGIN),
        [STORE]: byFoyer(STORE),
        "lib/store/gone.ts": null,
        "app/new/page.tsx": "new",
      },
    );
    const head = owner.git("rev-parse", "HEAD");
    succeeding(update());

    expect(file(LOGIN)).toBe(byBoth(LOGIN));
    expect(file(STORE)).toBe(byFoyer(STORE));
    expect(file("lib/store/gone.ts")).toBeNull();
    expect(file("app/new/page.tsx")).toBe("new");
    expect(file("lib/store/mine.ts")).toBe("mine");
    expect(owner.git("rev-parse", "HEAD")).toBe(head);
    expect(installs()).toBeNull();
  });

  test("marks and names a conflict, fails, and brings the rest; once resolved, it stays so", () => {
    const { update, file, owner, foyer, unmerged, status } = diverged(
      { [LOGIN]: clashing(LOGIN) },
      { [LOGIN]: byFoyer(LOGIN), [STORE]: byFoyer(STORE) },
    );
    expect(failing(update())).toContain(`${LOGIN}: you have both changed`);
    expect(file(LOGIN)).toContain("<<<<<<< yours\nthe owner's\n=======\nFoyer's\n>>>>>>> Foyer\n");
    expect(file(STORE)).toBe(byFoyer(STORE));
    expect(unmerged()).toEqual([LOGIN]);
    expect(() => owner.git("commit", "-m", "Too soon")).toThrow(/unmerged/);
    expect(failing(update())).toMatch(/Resolve the conflicts.*login/s);

    owner.commit("Resolved", { [LOGIN]: clashing(LOGIN) });
    expect(succeeding(update())).toContain("already");
    expect(status()).toBe("");

    foyer.commit("Third", { [LOGIN]: lines(LOGIN, { 3: "third", 10: "Foyer's" }) });
    succeeding(update());
    expect(file(LOGIN)).toBe(lines(LOGIN, { 3: "third", 10: "the owner's" }));
  });

  test("is undone by the one command that it prints, conflicts and new files included", () => {
    const { update, owner, file } = diverged(
      { [LOGIN]: clashing(LOGIN), "app/org/page.js": "mine", [STORE]: byOwner(STORE) },
      { [LOGIN]: byFoyer(LOGIN), "app/org/page.tsx": "new", "app/new.ts": "2", [STORE]: null },
    );
    const undo = /To undo the update: git (.*)/.exec(failing(update()))[1];
    owner.git(...undo.split(" "));
    expect(owner.git("status", "--porcelain", "--ignored")).toBe("");
    expect(file(STORE)).toBe(byOwner(STORE));
  });

  test("a dry run names the changes and conflicts, and makes none, also if npm took the flag", () => {
    const { update, node, status, installs } = diverged(
      { [LOGIN]: clashing(LOGIN) },
      {
        [LOGIN]: byFoyer(LOGIN),
        "app/new.ts": "new",
        [STORE]: null,
        "package.json": json({ ...MANIFEST, type: "module" }),
      },
    );
    const output = failing(update("--", "--dry-run"));
    for (const line of ["add app/new.ts", `delete ${STORE}`, `${LOGIN}: you have both`])
      expect(output).toContain(line);
    const env = { npm_config_dry_run: "true" };
    expect(failing(node([resolve("scripts/update.mjs")], { env }))).toBe(output);
    expect([status(), installs()]).toEqual(["", null]);
  });

  test("what the owner deleted stays deleted, with Foyer's new files in it, at later updates too", () => {
    const { update, file, owner, foyer } = diverged(
      { "scripts/bench": null, "app/(protected)/admin": null, "tsconfig.json": null },
      {
        "scripts/bench/new/index.ts": "new",
        "app/(protected)/admin/log/page.tsx": "new",
        "tsconfig.json": byFoyer("tsconfig"),
      },
    );
    expect(succeeding(update())).toMatch(
      /you deleted them:\n {2}tsconfig.json\n {2}app\/\(protected\)\/admin\n {2}scripts\/bench\n/,
    );
    owner.commit("Updated");
    foyer.commit("Third", { "scripts/bench/new/index.ts": "newer" });
    succeeding(update());
    expect(["scripts/bench", "app/(protected)/admin", "tsconfig.json"].map(file)).toEqual([
      null,
      null,
      null,
    ]);
  });

  test("an edited file that Foyer deletes is kept, as a conflict", () => {
    const { update, file, unmerged } = diverged({ [STORE]: byOwner(STORE) }, { [STORE]: null });
    expect(failing(update())).toContain(`${STORE}: Foyer has deleted it`);
    expect([file(STORE), unmerged()]).toEqual([byOwner(STORE), [STORE]]);
  });

  test("follows a file that either side has moved, and a folder that the owner has", () => {
    const moved = "app/[locale]/(public)/login";
    const { update, file } = diverged(
      {
        [STORE]: byOwner(STORE),
        "app/(public)/login": null,
        [`${moved}/page.tsx`]: byOwner(LOGIN),
      },
      {
        [STORE]: null,
        "lib/db/index.ts": byFoyer(STORE),
        [LOGIN]: byFoyer(LOGIN),
        "app/(public)/login/form.tsx": "new",
      },
    );
    succeeding(update());
    expect([STORE, "lib/db/index.ts"].map(file)).toEqual([null, byBoth(STORE)]);
    expect([`${moved}/page.tsx`, `${moved}/form.tsx`].map(file)).toEqual([byBoth(LOGIN), "new"]);
    expect(file("app/(public)/login")).toBeNull();
  });

  test("a move of Foyer's does not overwrite the owner's file of that name", () => {
    const { update, file } = diverged(
      { "lib/db.ts": "mine" },
      { [STORE]: null, "lib/db.ts": byFoyer(STORE) },
    );
    expect(failing(update())).toContain("your lib/db.ts is in the way");
    expect([STORE, "lib/db.ts"].map(file)).toEqual([byFoyer(STORE), "mine"]);
  });

  test("takes a binary file and a mode, and keeps a binary file that both have changed", () => {
    const { update, file, foyer, owner, unmerged } = diverged(
      { "app/favicon.ico": "\0mine", [STORE]: byOwner(STORE) },
      { "app/favicon.ico": "\0second", "app/font.woff": "\0\r\nsecond" },
      { ...FIRST, "app/font.woff": "\0\r\nfirst" },
    );
    chmodSync(join(foyer.path, STORE), 0o755);
    foyer.commit("Executable");
    expect(failing(update())).toContain("is not text");
    expect(["app/favicon.ico", "app/font.woff"].map(file)).toEqual(["\0mine", "\0\r\nsecond"]);
    expect(unmerged()).toEqual(["app/favicon.ico"]);
    expect([file(STORE), statSync(join(owner.path, STORE)).mode & 0o100]).toEqual([
      byOwner(STORE),
      0o100,
    ]);
  });

  test.each(["true", "false"])("CRLF line ends are no edit, with core.autocrlf=%s", (autocrlf) => {
    const crlf = (text: string) => text.replaceAll("\n", "\r\n");
    const template = Object.entries({ ...FIRST, [LOGIN]: byOwner(LOGIN) });
    const { update, file, foyer, owner } = startProject(
      FIRST,
      Object.fromEntries(template.map(([name, text]) => [name, crlf(text)])),
    );
    owner.git("config", "core.autocrlf", autocrlf);
    owner.git("add", "--renormalize", ".");
    owner.commit("Line ends");
    foyer.commit("Second", { [LOGIN]: byFoyer(LOGIN), [STORE]: byFoyer(STORE) });
    succeeding(update());

    const asCheckedOut = autocrlf === "true" ? crlf : String;
    expect([LOGIN, STORE].map(file)).toEqual([byBoth(LOGIN), byFoyer(STORE)].map(asCheckedOut));
    expect(file(ADMIN)).toBe(crlf(lines(ADMIN)));
    owner.commit("Updated");
    expect(succeeding(update())).toContain("already");
  });

  test("an owner's own words never conflict", () => {
    const own = { "README.md": "# Shop\n", [HOME]: "my home\n", [DASHBOARD]: clashing(DASHBOARD) };
    const { update, file } = diverged(own, {
      "README.md": byFoyer("README.md"),
      [HOME]: null,
      [DASHBOARD]: byFoyer(DASHBOARD),
    });
    expect(succeeding(update())).toContain("Left as you wrote them");
    expect(Object.keys(own).map(file)).toEqual(Object.values(own));
  });

  test("--force overwrites edits to the core, and to nothing else", () => {
    const { update, file } = diverged(
      { [STORE]: clashing(STORE), [LOGIN]: byOwner(LOGIN), "lib/store/mine.ts": "mine" },
      { [STORE]: byFoyer(STORE), [LOGIN]: byFoyer(LOGIN) },
    );
    expect(succeeding(update("--force"))).toContain(`--force:\n  ${STORE}`);
    expect([STORE, LOGIN, "lib/store/mine.ts"].map(file)).toEqual([
      byFoyer(STORE),
      byBoth(LOGIN),
      "mine",
    ]);
  });
});
