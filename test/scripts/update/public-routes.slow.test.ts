import { describe, expect, test } from "vitest";
import { read } from "../../support/manual";
import { lines } from "../../support/update";
import { ADMIN, byOwner, diverged, FIRST, failing, guard, succeeding } from "./small-project";

describe("no route becomes public", () => {
  test.each([
    ["publicSite", { "middleware.ts": guard({ options: "  publicSite: true,\n" }) }],
    ["publicPaths", { "middleware.ts": guard({ paths: '"/", "/login", "/reports/*"' }) }],
    ["the matcher", { "middleware.ts": guard({ skips: "api/" }) }],
    ["the proof", { "middleware.ts": `${guard()}export const provenHandlers = true;\n` }],
    ["a move", { "middleware.ts": null, "proxy.ts": guard({ skips: "api/" }) }],
    ["a deletion", { "middleware.ts": null }],
  ])("through %s", (_, change) => {
    const { update, file } = diverged({}, change);
    expect(succeeding(update())).toContain("which paths need a session:\n  middleware.ts");
    expect(["middleware.ts", "proxy.ts"].map(file)).toEqual([guard(), null]);
  });

  test.each([
    ["", true],
    ["export const provenHandlers = false;\n", false],
  ])("a middleware with %j is told how to let handlers skip it: %s", (line, isTold) => {
    const { update } = diverged(
      { "middleware.ts": `${guard()}${line}\n` },
      { "docs/handlers.md": "new" },
    );
    const shipped = /matcher: \[.*/.exec(read("test/stand-in/middleware.ts"))[0];
    expect(succeeding(update()).includes(`provenHandlers = true;\n  ${shipped}`)).toBe(isTold);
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
