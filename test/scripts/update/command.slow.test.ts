import { describe, expect, test } from "vitest";
import { lines, startProject } from "../../support/update";
import {
  byBoth,
  byFoyer,
  byOwner,
  diverged,
  FIRST,
  failing,
  LOGIN,
  STORE,
  succeeding,
} from "./small-project";

describe("a version", () => {
  test("is looked up among Foyer's refs alone, and neither side's tags touch the other's", () => {
    const { update, file, foyer, owner, status } = diverged({}, { [LOGIN]: byFoyer(LOGIN) });
    owner.git("config", "fetch.pruneTags", "true");
    owner.git("tag", "v2");
    for (const own of ["v2", "HEAD", owner.git("rev-parse", "HEAD").trim()])
      expect(failing(update(own))).toContain(`Foyer has no tag, branch or commit "${own}"`);
    expect(status()).toBe("");

    foyer.git("tag", "--annotate", "-m", "Two", "v2");
    foyer.commit("Third", { [STORE]: byFoyer(STORE) });
    foyer.git("tag", "v3");
    succeeding(update("v2"));
    expect([LOGIN, STORE].map(file)).toEqual([byFoyer(LOGIN), lines(STORE)]);
    expect(owner.git("tag", "--format=%(refname:short) %(subject)")).toBe("v2 Our product\n");
  });

  test("can be an older one, but only by name", () => {
    const { update, file, foyer, owner } = diverged({ [LOGIN]: byOwner(LOGIN) }, {});
    foyer.git("switch", "--create", "next");
    foyer.commit("Third", { [LOGIN]: byFoyer(LOGIN), "app/new.ts": "new" });
    succeeding(update("next"));
    owner.commit("Updated");
    expect(succeeding(update())).toContain("newer than Foyer's main");
    expect(file(LOGIN)).toBe(byBoth(LOGIN));

    expect(succeeding(update("foyer/main~1"))).toContain("older version");
    expect([LOGIN, "app/new.ts"].map(file)).toEqual([byOwner(LOGIN), null]);
  });
});

test("the update names what it lacks: the remote, a clean tree, a repository", () => {
  const { owner, update } = startProject(FIRST);
  owner.git("remote", "remove", "foyer");
  expect(failing(update())).toContain("git remote add --no-tags foyer");
  owner.git("config", "status.showUntrackedFiles", "no");
  owner.write({ "lib/store/new.ts": "not committed" });
  expect(failing(update())).toContain("Commit or stash");
  owner.write({ ".git": null });
  expect(failing(update())).toContain("committed to a git repository");
});
