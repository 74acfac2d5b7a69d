import { describe, expect, test } from "vitest";
import { byFoyer, byOwner, diverged, failing, LOGIN, succeeding } from "./small-project";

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
