import { describe, expect, test } from "vitest";
import { json, lines, startProject } from "../../support/update";
import {
  ADMIN,
  byBoth,
  byFoyer,
  byOwner,
  diverged,
  FIRST,
  failing,
  HOME,
  LOGIN,
  STORE,
  succeeding,
} from "./small-project";

describe("the base", () => {
  const short = (commit: string) => commit.slice(0, 7);

  test("with no record is the best match, even if the template's first commit has edits", () => {
    const { update, file, foyer, owner } = startProject(FIRST);
    const second = foyer.commit("Second", { [LOGIN]: lines(LOGIN, { 5: "second" }) });
    foyer.commit("Third", { [LOGIN]: lines(LOGIN, { 5: "third", 10: "Foyer's" }) });
    owner.write({ [LOGIN]: lines(LOGIN, { 1: "the owner's", 5: "second" }) });
    owner.git("commit", "--all", "--amend", "-m", "Everything at once");

    expect(succeeding(update())).toMatch(
      new RegExp(`From ${short(second)}.*matches your files best`, "s"),
    );
    expect(file(LOGIN)).toBe(lines(LOGIN, { 1: "the owner's", 5: "third", 10: "Foyer's" }));
  });

  test("is not an older version that lacks a page which the owner deleted", () => {
    const page = "app/extra/page.tsx";
    const { update, file, foyer, owner } = startProject(FIRST, { ...FIRST, [page]: lines(page) });
    foyer.commit("Second", { [page]: lines(page) });
    foyer.commit("Third", { [STORE]: byFoyer(STORE) });
    owner.commit("Less", { [page]: null });
    succeeding(update());
    expect([page, STORE].map(file)).toEqual([null, byFoyer(STORE)]);
  });

  test("is not a version whose update was committed and then reverted", () => {
    const added = Object.fromEntries(
      ["app/a.ts", "app/b.ts", "lib/store/a.ts"].map((name) => [name, lines(name)]),
    );
    const changes = { ...added, [LOGIN]: byFoyer(LOGIN), [STORE]: byFoyer(STORE) };
    const { update, file, owner, first } = diverged({ [LOGIN]: byOwner(LOGIN) }, changes);
    succeeding(update());
    const taken = owner.commit("Updated");
    owner.commit("More of our own", { [HOME]: byOwner(HOME) });
    owner.git("revert", "--no-edit", taken);

    expect(succeeding(update())).toContain(`From ${short(first)}`);
    expect([LOGIN, STORE, ...Object.keys(added)].map(file)).toEqual([
      byBoth(LOGIN),
      byFoyer(STORE),
      ...Object.values(added),
    ]);
  });

  test("is recorded in a file, which holds in a copy with no history", () => {
    const { update, file, foyer, owner, second } = diverged({}, { [LOGIN]: byFoyer(LOGIN) });
    succeeding(update());
    // Going back to the old page is an edit like any other.
    owner.git("checkout", "--orphan", "copy");
    owner.commit("A template of ours", { [LOGIN]: lines(LOGIN) });
    foyer.commit("Third", { [STORE]: byFoyer(STORE) });

    const output = succeeding(update());
    expect(output).toContain(`From ${short(second)}`);
    expect(output).not.toContain("best");
    expect([LOGIN, STORE].map(file)).toEqual([lines(LOGIN), byFoyer(STORE)]);
  });

  test("is not taken from a record that came with Foyer, or that names an unknown commit", () => {
    const { update, file, foyer, owner, second } = diverged({}, { [LOGIN]: byFoyer(LOGIN) });
    foyer.commit("A stray record", { ".foyer-version": `${second}\n` });
    for (const record of [`${second}\n`, `${"a".repeat(40)}\n`]) {
      owner.commit("A record", { ".foyer-version": record });
      succeeding(update());
      expect(file(LOGIN)).toBe(byFoyer(LOGIN));
      owner.git("reset", "--hard");
    }
  });

  test("in a clone is the shared commit, then the record, then a later git merge", () => {
    const { update, file, foyer, owner, first } = startProject(FIRST);
    owner.git("fetch", "foyer");
    owner.git("reset", "--hard", "foyer/main");
    owner.commit("Our product", { [LOGIN]: byOwner(LOGIN) });
    const second = foyer.commit("Second", { [LOGIN]: byFoyer(LOGIN) });
    expect(succeeding(update())).toContain(`From ${short(first)}`);
    expect(file(LOGIN)).toBe(byBoth(LOGIN));
    owner.commit("Updated");

    const third = foyer.commit("Third", { [STORE]: byFoyer(STORE) });
    expect(succeeding(update("--dry-run"))).toContain(`From ${short(second)}`);
    owner.git("merge", "--no-edit", "foyer/main");
    foyer.commit("Fourth", { [ADMIN]: byFoyer(ADMIN) });
    expect(succeeding(update())).toContain(`From ${short(third)}`);
  });

  test("of a file that the owner took by hand is the version it came from", () => {
    const { update, file, foyer } = diverged(
      { [LOGIN]: byFoyer(LOGIN) },
      { [LOGIN]: byFoyer(LOGIN), [ADMIN]: byFoyer(ADMIN), [HOME]: byFoyer(HOME) },
    );
    foyer.commit("Third", { [LOGIN]: lines(LOGIN, { 10: "third" }) });
    succeeding(update());
    expect([LOGIN, ADMIN].map(file)).toEqual([lines(LOGIN, { 10: "third" }), byFoyer(ADMIN)]);
  });

  test("is found in a template from npm pack, whose lock file and .gitignore have other names", () => {
    const { ".gitignore": ignored, ...packed } = FIRST;
    const { update, file, foyer } = startProject(
      { ...FIRST, "package-lock.json": json({ lockfileVersion: 2 }) },
      {
        ...packed,
        "scripts/packed-gitignore": ignored,
        "scripts/packed-lock.json": json({ lockfileVersion: 2 }),
      },
    );
    foyer.commit("Second", { "package-lock.json": json({ lockfileVersion: 3 }) });
    succeeding(update());
    expect([".gitignore", "package-lock.json", "scripts/packed-lock.json"].map(file)).toEqual([
      ignored,
      json({ lockfileVersion: 3 }),
      null,
    ]);
  });

  test("must be named if nothing matches", () => {
    const { update, file, foyer, first } = startProject(FIRST, { [LOGIN]: byOwner(LOGIN) });
    foyer.commit("Second", { [LOGIN]: byFoyer(LOGIN) });
    expect(failing(update())).toContain("--from");
    succeeding(update("--from", short(first)));
    expect(file(LOGIN)).toBe(byBoth(LOGIN));
  });
});
