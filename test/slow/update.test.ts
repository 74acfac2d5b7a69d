// The update's rules, on a project of a few files. test/first-week has it on the real one.
import { execFileSync, execSync } from "node:child_process";
import { chmodSync, cpSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { hasRelease, NO_RELEASE, RELEASE } from "../support/git";
import { read } from "../support/manual";
import { json, lines, startProject } from "../support/update";

const LOGIN = "app/(public)/login/page.tsx";
const HOME = "app/(public)/page.tsx";
const DASHBOARD = "app/(protected)/dashboard/page.tsx";
const ADMIN = "app/(protected)/admin/page.tsx";
const STORE = "lib/store/[odd] näme.ts";

const guard = ({ options = "", paths = '"/", "/login"', skips = "api/auth", note = "" } = {}) =>
  `import { createGuard } from "./lib/session/guard";\n\n// Paths such as "/docs/*".${note}\n\n` +
  `export const publicPaths = [${paths}];\n\nexport default createGuard({\n${options}  publicPaths,\n});\n\n` +
  `export const config = {\n  matcher: ["/((?!${skips}).*)"],\n};\n`;

const MANIFEST = {
  name: "foyer",
  version: "1.0.0",
  dependencies: { jose: "1", next: "1", pg: "1", zod: "1" },
  devDependencies: { intl: "1", vitest: "1" },
  scripts: { dev: "1", build: "1", bench: "1", gone: "1" },
};
const NAMED = [LOGIN, HOME, DASHBOARD, ADMIN, STORE, "lib/store/gone.ts", "README.md"];
const FIRST = {
  ...Object.fromEntries(NAMED.map((name) => [name, lines(name)])),
  ".foyer-version": read(".foyer-version").replace(/^\w+\n/m, ""),
  ".gitignore": ".env\n",
  "scripts/foyer-files.txt": "lib/store\nscripts\ntest\n:!test/app\n",
  "scripts/bench/index.ts": lines("bench"),
  "test/app/own.test.ts": lines("test"),
  "app/favicon.ico": "\0first",
  "middleware.ts": guard(),
  "tsconfig.json": lines("tsconfig"),
  "package.json": json(MANIFEST),
};

const byOwner = (name: string) => lines(name, { 1: "the owner's" });
const byFoyer = (name: string) => lines(name, { 10: "Foyer's" });
const byBoth = (name: string) => lines(name, { 1: "the owner's", 10: "Foyer's" });
const clashing = (name: string) => lines(name, { 10: "the owner's" });

/** Each side has made one commit since the first version. */
function diverged(ownersEdits: object, foyersChanges: object, first: object = FIRST) {
  const project = startProject(first);
  project.owner.commit("Our product", ownersEdits);
  return { ...project, second: project.foyer.commit("Second", foyersChanges) };
}

function succeeding({ status, output }) {
  expect(status, output).toBe(0);
  return output;
}

function failing({ status, output }) {
  expect(status, output).toBe(1);
  return output;
}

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

describe("a new file of Foyer's", () => {
  const ORG = "app/(protected)/org/[slug]/page.tsx";

  test("conflicts with the owner's of the same name, unless they are equal", () => {
    const { update, file, unmerged } = diverged(
      { [ORG]: "mine\n", "lib/utils.ts": "same\n" },
      { [ORG]: "Foyer's\n", "lib/utils.ts": "same\n", [LOGIN]: byFoyer(LOGIN) },
    );
    expect(failing(update())).toContain("each added a file");
    expect(file(ORG)).toBe("<<<<<<< yours\nmine\n=======\nFoyer's\n>>>>>>> Foyer\n");
    expect(unmerged()).toEqual([ORG]);
  });

  test.each([
    "app/(shop)/org/[slug]/page.tsx",
    "app/(protected)/org/[slug]/route.js",
    "app/org/[id]/members/page.tsx",
    "app/(protected)/org",
  ])("is left out where it cannot be beside %s", (own) => {
    const { update, file } = diverged({ [own]: "mine" }, { [ORG]: "Foyer's" });
    expect(failing(update())).toContain(`${ORG}: Foyer's new file was left out, since your ${own}`);
    expect([own, ORG].map(file)).toEqual(["mine", null]);
  });

  test.each([
    ["app/ui/checkbox.tsx", "app/ui/checkbox.jsx"],
    ["app/ui/checkbox.tsx", "app/ui/checkbox/index.tsx"],
    ["lib/messages/index.ts", "lib/messages.ts"],
  ])("such as %s is left out if one import would name both it and %s", (added, own) => {
    const beside = "lib/messages/en.ts";
    const { update, file } = diverged({ [own]: "mine" }, { [added]: "Foyer's", [beside]: "en" });
    expect(failing(update())).toContain(
      `${added}: Foyer's new file was left out, since your ${own}`,
    );
    expect([own, added, beside].map(file)).toEqual(["mine", null, "en"]);
  });

  test("arrives if it replaces a file of Foyer's that the owner has edited", () => {
    const [old, added] = ["lib/store/gone.ts", "lib/store/gone/index.ts"];
    const { update, file, unmerged } = diverged(
      { [old]: byOwner(old) },
      { [old]: null, [added]: "Foyer's" },
    );
    failing(update());
    expect([unmerged(), file(added)]).toEqual([[old], "Foyer's"]);
  });

  test("arrives beside routes that only look like it", () => {
    const own = [
      "app/org/page.tsx",
      "app/org/new/page.tsx",
      "app/org/[slug]/x/page.tsx",
      "app/@modal/org/[slug]/page.tsx",
    ];
    const { update, file } = diverged(Object.fromEntries(own.map((name) => [name, name])), {
      [ORG]: "Foyer's",
    });
    succeeding(update());
    expect(file(ORG)).toBe("Foyer's");
  });

  test("is named if it takes URLs from a dynamic route of the owner's", () => {
    const taking = {
      "app/api/v1/me/route.ts": "app/api/v1/[resource]/route.ts",
      "app/docs/[id]/edit/page.tsx": "app/(protected)/docs/[...path]/page.tsx",
      "app/shop/new/page.tsx": "app/shop/[item]/[[...rest]]/page.tsx",
    };
    const harmless = {
      "app/a/[id]/page.tsx": "app/a/new/page.tsx",
      "app/b/new/page.tsx": "app/b/[id]/edit/page.tsx",
      "app/c/new/more/page.tsx": "app/c/[id]/page.tsx",
      "app/d/new/one/page.tsx": "app/d/[id]/two/page.tsx",
    };
    const filesAt = (names) => Object.fromEntries(names.map((name) => [name, name]));
    const pairs = { ...taking, ...harmless };
    const { update } = diverged(filesAt(Object.values(pairs)), filesAt(Object.keys(pairs)));
    expect(succeeding(update()).match(/\S+, in place of \S+/g)).toEqual(
      Object.entries(taking).map((pair) => pair.join(", in place of ")),
    );
  });

  test.each(["notes/plan.md", "notes", "notes/plan.md/draft"])(
    "stops the update where the ignored %s is in its way",
    (ignored) => {
      const { update, file, status } = diverged(
        { ".gitignore": "notes\n", [ignored]: "mine" },
        { "notes/plan.md": "Foyer's", [LOGIN]: byFoyer(LOGIN) },
      );
      expect(failing(update())).toMatch(/Nothing was changed.*\n {2}notes/);
      expect([file(ignored), status()]).toEqual(["mine", ""]);
    },
  );
});

describe("no route becomes public", () => {
  test.each([
    ["publicSite", { "middleware.ts": guard({ options: "  publicSite: true,\n" }) }],
    ["publicPaths", { "middleware.ts": guard({ paths: '"/", "/login", "/reports/*"' }) }],
    ["the matcher", { "middleware.ts": guard({ skips: "api/" }) }],
    ["a move", { "middleware.ts": null, "proxy.ts": guard({ skips: "api/" }) }],
    ["a deletion", { "middleware.ts": null }],
  ])("through %s", (_, change) => {
    const { update, file } = diverged({}, change);
    expect(succeeding(update())).toContain("which paths need a session:\n  middleware.ts");
    expect(["middleware.ts", "proxy.ts"].map(file)).toEqual([guard(), null]);
  });

  test("a middleware that is now proxy.ts gets Foyer's other changes, and keeps its own paths", () => {
    const own = (note = "") => guard({ paths: '"/shop"', note }) + lines("much more").repeat(5);
    const { update, file, owner, foyer } = diverged(
      { "middleware.ts": null, "proxy.ts": own() },
      { "middleware.ts": guard({ note: " See publicSite." }) },
    );
    succeeding(update());
    expect(["middleware.ts", "proxy.ts"].map(file)).toEqual([null, own(" See publicSite.")]);

    owner.commit("Updated");
    foyer.commit("Third", { "middleware.ts": guard({ paths: '"/*"' }) });
    succeeding(update());
    expect(file("proxy.ts")).toBe(own(" See publicSite."));
  });

  test("through Foyer's moving a page that the owner has edited", () => {
    const target = "app/(public)/admin/page.tsx";
    const { update, file } = diverged(
      { [ADMIN]: byOwner(ADMIN) },
      { [ADMIN]: null, [target]: lines(ADMIN) },
    );
    expect(failing(update())).toContain("would make yours public");
    expect([ADMIN, target].map(file)).toEqual([byOwner(ADMIN), null]);
  });

  test("without publicSite, new public pages are named, and every page keeps its nonce", () => {
    const { update, file } = diverged(
      {},
      { "app/layout.tsx": "// static\n", "app/(public)/reset/page.tsx": "new" },
      { ...FIRST, "app/layout.tsx": "  await connection();\n" },
    );
    expect(succeeding(update())).toContain("publicPaths:\n  app/(public)/reset/page.tsx");
    expect(file("app/layout.tsx")).toMatch(/^\/\/ static\n.*dynamic = "force-dynamic";\n$/s);
  });
});

describe("package.json", () => {
  const manifest = (changes: object) => ({ "package.json": json({ ...MANIFEST, ...changes }) });

  test("merges by entry, wherever a package has been moved, and is then installed", () => {
    const { update, file, installs } = diverged(
      {
        ...manifest({
          name: "shop",
          version: "7.0.0",
          dependencies: { intl: "1", jose: "1", next: "1.5", pg: "1", stripe: "1", zod: "1" },
          devDependencies: { csv: "1", vitest: "1" },
          scripts: { dev: "1", build: "mine", gone: "1", seed: "mine" },
        }),
        "lib/form.ts": 'import { z } from "zod";',
      },
      manifest({
        version: "2.0.0",
        dependencies: { csv: "1", jose: "2", next: "1" },
        devDependencies: { intl: "2", vitest: "2" },
        scripts: { dev: "2", build: "1", bench: "2", added: "2" },
      }),
    );
    expect(succeeding(update())).toContain("your files name them:\n  zod\n");
    expect(file("package.json")).toBe(
      json({
        name: "shop",
        version: "7.0.0",
        dependencies: { csv: "1", intl: "2", jose: "2", next: "1.5", stripe: "1", zod: "1" },
        devDependencies: { vitest: "2" },
        scripts: { dev: "2", build: "mine", added: "2", seed: "mine" },
      }),
    );
    expect(installs()).toMatch(/^npm install .*--no-package-lock\n$/);
  });

  test("an entry that both have changed is a conflict, and the file stays JSON with the owner's value", () => {
    const { update, file, unmerged } = diverged(
      manifest({ scripts: { dev: "1", build: "mine" } }),
      manifest({ scripts: { dev: "2", build: "2" } }),
    );
    expect(failing(update())).toContain(
      'scripts.build is still your "mine", and Foyer now has "2"',
    );
    expect(JSON.parse(file("package.json")).scripts).toEqual({ dev: "2", build: "mine" });
    expect(unmerged()).toEqual(["package.json"]);
  });

  test("the lock file takes Foyer's version of each package that the owner has not changed", () => {
    const lock = (packages: object) => ({ "package-lock.json": json({ packages }) });
    const [first, mine, second] = [{ version: "1" }, { version: "3" }, { version: "2", os: [] }];
    const { update, file } = diverged(
      lock({ jose: first, next: mine, stripe: mine }),
      lock({ jose: second, next: second }),
      { ...FIRST, ...lock({ jose: first, next: first }) },
    );
    succeeding(update());
    expect(JSON.parse(file("package-lock.json")).packages).toEqual({
      jose: second,
      next: mine,
      stripe: mine,
    });
  });

  test.for([
    ["pnpm", "pnpm-lock.yaml", "pnpm install --no-frozen-lockfile"],
    ["yarn", "yarn.lock", "yarn install"],
    ["bun", "bun.lock", "bun install"],
  ])("%s installs where its lock file is, which is then staged", ([manager, lock, command]) => {
    const { update, installs, status } = diverged({ [lock]: "old" }, manifest({ type: "module" }));
    expect(succeeding(update())).toContain(`Run ${manager} run test`);
    expect(installs()).toBe(`${command}\n`);
    expect(status()).toContain(`M  ${lock}`);
  });

  test("a failed install fails the update, and a broken package.json stops it", () => {
    const { node, update, owner, status } = diverged({}, manifest({ type: "module" }));
    const env = { INSTALL_STATUS: "1" };
    expect(failing(node([resolve("scripts/update.mjs")], { env }))).toContain("npm install failed");

    owner.git("reset", "--hard");
    owner.commit("A slip", { "package.json": "{,}" });
    expect(failing(update())).toContain("package.json is not JSON");
    expect(status()).toBe("");
  });
});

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
