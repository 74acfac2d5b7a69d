import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { settingNames } from "../lib/config/settings";
import { variableName } from "../lib/config/variable-name";
import { custom, oauth1, oauth2, oidc, telegramData } from "../lib/protocol";
import { errorMessages } from "../lib/protocol/error-codes";
import { presets } from "../lib/providers/by-id";
import { tempFolder } from "../scripts/temp-folder";
import { LIB_PARTS } from "./support/layers";
import { deadEndsIn, pages, read, snippetsOf } from "./support/manual";

const engineOptions = new Set(
  [oidc, oauth2, oauth1, custom, telegramData].flatMap((engine) => engine().plainOptions),
);

/** The names in backticks in the first column of the tables under a heading. */
function listed(file: string, from: string, to?: string) {
  const text = read(file);
  const cells = text.slice(text.indexOf(from), to && text.indexOf(to)).match(/^\|[^|]+/gm) ?? [];
  return new Set(
    cells
      .filter((cell) => !cell.includes("*code*"))
      .flatMap((cell) => [...cell.matchAll(/`([\w-]+)`/g)].map(([, name]) => name)),
  );
}

/** A recipe for a package that Foyer does not depend on is checked by the slow test that uses it. */
function importsMissingPackage(code: string) {
  return [...code.matchAll(/(?:from |import[ (])"((?:@[\w-]+\/)?\w[\w.-]*)["/]/g)].some(
    ([, name]) => name !== "server-only" && !existsSync(`node_modules/${name}`),
  );
}

/** The names that an entry point exports, types included. */
function exportsOf(file: string) {
  const source = read(file);
  const declared = source.match(
    /(?<=^export (?:async )?(?:function|const|class|interface|type|\* as) )\w+/gm,
  );
  const lists = source.match(/(?<=^export (?:type )?\{)[^}]+/gm) ?? [];
  expect(source, "a name that this test cannot see").not.toMatch(/^export (type )?\* from/m);
  return [...(declared ?? []), ...lists.flatMap((list) => list.match(/\w+(?=\s*(,|$))/g))];
}

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(page: string) {
  const prose = read(page).replace(/```.*?```/gs, "");
  return (prose.match(/(?<=^#+ ).*/gm) ?? []).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}

test("the docs list exactly the error codes that there are", () => {
  expect(listed("docs/errors.md", "## ")).toEqual(new Set(Object.keys(errorMessages)));
});

test("the docs list exactly the app's variables", () => {
  expect(listed("docs/configuration.md", "## The app", "| Read by")).toEqual(new Set(settingNames));
});

test("the docs list exactly the engines' options", () => {
  expect(listed("docs/provider-options.md", "## Every provider")).toEqual(engineOptions);
});

test("the docs list exactly the presets, and each option that one adds", () => {
  const aliases = ["twitter", "microsoft-entra-id"];
  expect(
    new Set([...listed("docs/providers.md", "## The presets", "## Caveats"), ...aliases]),
  ).toEqual(new Set(Object.keys(presets)));

  const added = Object.values(presets).flatMap((preset) =>
    preset().plainOptions.filter((option) => !engineOptions.has(option)),
  );
  for (const option of added)
    expect(read("docs/providers.md")).toContain(variableName("p", option).replace("AUTH_P", ""));
});

test.each([
  "lib/auth.ts",
  "lib/auth/client.tsx",
  "lib/auth/layout.ts",
  "lib/messages/index.ts",
  "lib/protocol/index.ts",
])("the reference has a row for each export of %s", (file) => {
  const firstCells = read("docs/reference.md").match(/^\| `.*?` \|/gm);
  const described = firstCells.flatMap((cell) => cell.match(/(?<=`)\w+/g) ?? []);
  const exported = exportsOf(file);
  expect(exported).not.toEqual([]);
  expect(exported.filter((name) => !described.includes(name))).toEqual([]);
});

test("every link to a heading finds it", () => {
  // An owner replaces README.md, so its headings are not the manual's to rely on.
  const links = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\(([\w-]+\.md)?#([^)]+)\)/g)].map(([, name, anchor]) => ({
      page,
      target: name ? join(dirname(page), name) : page,
      anchor,
    })),
  );
  expect(links).not.toEqual([]);
  expect(links.filter(({ target, anchor }) => !anchorsOf(target).includes(anchor))).toEqual([]);
});

test("every page is in the index, and every link and file of Foyer's that the docs name exists", () => {
  for (const page of pages.filter((name) => name !== "docs/README.md"))
    expect(read("docs/README.md")).toContain(`(${basename(page)})`);
  expect(
    pages.flatMap((page) => deadEndsIn(page, /^(lib|scripts(?!\/bench)|test(?!\/app))\//)),
  ).toEqual([]);
});

test("an update's list of files has each of Foyer's parts of lib", () => {
  const listed = read("scripts/foyer-files.txt").match(/(?<=^lib\/).*/gm);
  // A release had these, so its update script must be told of them even once they have gone.
  const released =
    "auth.ts accounts admin api-tokens auth config email flows http my-account passkeys passwords protocol providers runtime sealing session sign-in store";
  expect(new Set(listed)).toEqual(new Set([...LIB_PARTS, ...released.split(" ")]));
});

test("the snippets that name their files, and every released import, pass the type check", () => {
  const { path, remove } = tempFolder();
  onTestFinished(remove);
  for (const name of [...LIB_PARTS.map((layer) => `lib/${layer}`), "tsconfig.json", "package.json"])
    cpSync(name, join(path, name), { recursive: true });
  cpSync("test/released-imports.ts", join(path, "released/imports.ts"));
  symlinkSync(resolve("node_modules"), join(path, "node_modules"), "junction");
  writeFileSync(join(path, "next-env.d.ts"), '/// <reference types="next" />');

  const snippets = pages
    .flatMap(snippetsOf)
    .filter(({ file, code }) => /\.tsx?$/.test(file) && !importsMissingPackage(code));
  for (const [index, { file, code }] of snippets.entries()) {
    const target = join(path, file);
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(existsSync(target) ? target.replace(/\.\w+$/, `.${index}$&`) : target, code);
  }
  const { status, stdout } = spawnSync(process.execPath, ["node_modules/typescript/bin/tsc"], {
    cwd: path,
    encoding: "utf8",
  });
  expect(snippets.length).toBeGreaterThan(8);
  expect([stdout, status]).toEqual(["", 0]);
});
