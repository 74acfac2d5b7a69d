import { spawnSync } from "node:child_process";
import { cpSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { LIB_PARTS } from "../../support/layers";
import { scratchFolder } from "../../support/users-command";

const USES = `import { can, logEvent, type Membership, requirePermission, type TokenCaller } from "@/lib/auth";
declare const [membership, caller]: [Membership, TokenCaller];
requirePermission("acme", "reply"), can(membership, "reply"), can(caller, "reply"), logEvent(caller, "closed");
requirePermission("acme", "relpy");
can(caller, "relpy");
logEvent(membership, "clsoed");
can(membership.user, "reply");`;

const DECLARED = `organizations: {
  roles: ["agent"],
  permissions: { reply: ["agent"] },
  events: { closed: { label: "Closed", text: "{actor} closed it" } },
}`;
/** Their types come from lib/auth, which imports the config. */
const RELEASED_HOOKS = `
  onJoin: async ({ organization, userId }) => (await import("./lib/auth")).admin("a job").organizations.addMember(organization.id, userId),
  beforeJoin: async ({ organization }) => (await (await import("./lib/auth")).requireMember(organization.slug)).role === "owner",
  exportData: async () => (await import("./lib/auth")).getOrganizations(),`;
const NEW_HOOK = `onLeave: async ({ organization }): Promise<void> =>
  (await import("./lib/auth")).logEvent({ organizationId: organization.id, job: "A hook" }, "closed")`;
const RELEASED = `{ organizations: { roles: ["agent"] as string[] }, hooks: { ${RELEASED_HOOKS} } }`;

test.each([
  [
    "declares them",
    `export default { ${DECLARED}, hooks: { ${RELEASED_HOOKS} ${NEW_HOOK} } } satisfies AuthConfig;`,
    [4, 5, 6, 7],
  ],
  ["is a released one with `satisfies`", `export default ${RELEASED} satisfies AuthConfig;`, [7]],
  [
    "is a released one with a type",
    `const config: AuthConfig = ${RELEASED}; export default config;`,
    [7],
  ],
])("the compiler refuses just the wrong names where the config %s", (_, config, lines) => {
  const path = scratchFolder();
  for (const name of [...LIB_PARTS.map((part) => `lib/${part}`), "tsconfig.json", "package.json"])
    cpSync(name, join(path, name), { recursive: true });
  symlinkSync(resolve("node_modules"), join(path, "node_modules"), "junction");
  writeFileSync(join(path, "next-env.d.ts"), '/// <reference types="next" />');
  writeFileSync(
    join(path, "auth.config.ts"),
    `import type { AuthConfig } from "./lib/auth";\n${config}`,
  );
  writeFileSync(join(path, "own.ts"), USES);
  const { stdout } = spawnSync(process.execPath, ["node_modules/typescript/bin/tsc"], {
    cwd: path,
    encoding: "utf8",
  });
  expect(stdout.match(/^\S+\(\d+/gm), stdout).toEqual(lines.map((line) => `own.ts(${line}`));
});
