import { spawnSync } from "node:child_process";
import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { hasRelease, NO_GIT_SETTINGS, NO_RELEASE, newRepository } from "../../support/git";
import { copySite } from "../../support/project-copy";
import { newFolder, stubPackageManagers } from "../../support/update";
import { AFTER, BEFORE } from "./released-product";

const LATEST_RELEASE = "e9fae1c";
const PRODUCT_TEST = "test/app/product.test.ts";

/** Each lists a whole union, and so would stop compiling if that grew. */
const OWN_CODE = (errorCodes: string[], logActions: string[]) => `
import { type AdminAction, admin } from "@/lib/auth";
import type { ActivityKind, ErrorCode, LogEntry } from "@/lib/auth/pages";

type Same<A, B> = [A, B] extends [B, A] ? true : never;
export const errors: Same<ErrorCode, "${errorCodes.join('" | "')}"> = true;
export const entries: Same<LogEntry["action"], "${logActions.join('" | "')}"> = true;
export const kinds: Same<ActivityKind, "registered" | "signed_in" | "refused" | "linked" | "unlinked" | "signed_out" | "session_revoked" | "provider_signed_out"> = true;
export const actions: Same<AdminAction["action"], "grant" | "revoke" | "disable" | "enable" | "sign_out" | "delete" | "invite" | "withdraw" | "attach" | "release"> = true;
export const disable = (id: string): Promise<void> => admin("a job").disableUser(id);
`;

test("a product that was built on the latest release takes the update, and carries on with its store", ({
  skip,
}) => {
  skip(!hasRelease(), NO_RELEASE);
  const upstream = newFolder();
  copySite("app", upstream);
  const [foyer, product] = [newRepository(upstream), newRepository(newFolder())];
  foyer.git("fetch", "--quiet", "--update-shallow", process.cwd(), "HEAD");
  foyer.git("update-ref", "HEAD", "FETCH_HEAD");
  foyer.commit("Foyer as it is in this folder");
  foyer.git(
    `--work-tree=${product.path}`,
    "restore",
    `--source=${LATEST_RELEASE}`,
    "--overlay",
    ".",
  );

  const released = readFileSync(join(product.path, "lib/messages/en.ts"), "utf8");
  const keysUnder = (prefix: string) =>
    [...released.matchAll(new RegExp(`"${prefix}\\.(\\w+)":`, "g"))].map(([, key]) => key);
  const logActions = keysUnder("org.log").filter(
    (key) => !["title", "about", "appAdmin"].includes(key),
  );
  product.commit("Our product", { "lib/own.ts": OWN_CODE(keysUnder("error"), logActions) });
  product.git("remote", "add", "foyer", foyer.path);
  product.write({ ".git/info/exclude": `node_modules\nproduct.db*\nkept.json\n${PRODUCT_TEST}\n` });
  symlinkSync(resolve("node_modules"), join(product.path, "node_modules"), "junction");
  writeFileSync(join(product.path, "next-env.d.ts"), '/// <reference types="next" />');

  const env = { PATH: stubPackageManagers().PATH, ...NO_GIT_SETTINGS, NO_COLOR: "1" };
  const node = (...args: string[]) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, args, {
      cwd: product.path,
      env,
      encoding: "utf8",
    });
    expect(status, stdout + stderr).toBe(0);
    return stdout;
  };
  const runTest = (code: string) => {
    product.write({ [PRODUCT_TEST]: code });
    expect(
      node("node_modules/vitest/vitest.mjs", "run", "--project", "app", PRODUCT_TEST),
    ).toContain("1 passed");
  };

  runTest(BEFORE);
  node("scripts/update.mjs");
  expect(product.git("diff", "--name-only", "foyer/main").split("\n").filter(Boolean)).toEqual([
    ".foyer-version",
    "lib/own.ts",
    "middleware.ts",
  ]);
  expect(product.git("diff", "HEAD", "--", "middleware.ts")).toBe("");
  // As `npm test` runs it, which the released update asks for.
  const { stderr } = spawnSync(process.execPath, ["scripts/install.mjs"], {
    cwd: product.path,
    env: { ...env, npm_lifecycle_event: "test" },
    encoding: "utf8",
  });
  expect(stderr).toContain("export const provenHandlers = true;");
  node("node_modules/typescript/bin/tsc");
  runTest(AFTER);
});
