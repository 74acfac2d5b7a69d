import { resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { json } from "../../support/update";
import { diverged, FIRST, failing, MANIFEST, succeeding } from "./small-project";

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
