// With the slow tests, since it reads all of app/, where an app's own pages are free to differ.
import { expect, test } from "vitest";

// The walk in every-form.slow.spec.ts sees only the forms that its users' rows bring out.
test("no page of a signed-in user has a plain form, but to search or to sign out", () => {
  const sources = import.meta.glob<string>("../../app/*/{settings,org,admin,oauth}/**/*.tsx", {
    query: "?raw",
    import: "default",
    eager: true,
  });
  const plain = Object.entries(sources).flatMap(([file, source]) =>
    (source.match(/<form\s[^>]*>/g) ?? [])
      .filter(
        (tag) => !/logout|signOut/.test(tag) && (tag.includes("method=") || !tag.includes("href(")),
      )
      .map((tag) => `${file}: ${tag}`),
  );
  expect(Object.keys(sources).length).toBeGreaterThan(50);
  expect(plain).toEqual([]);
});

test("no page imports a component of which an app may have kept a copy from before <Form>", () => {
  const sources = import.meta.glob<string>("../../app/**/*.tsx", {
    query: "?raw",
    import: "default",
    eager: true,
  });
  const importers = Object.keys(sources).filter((file) =>
    /from ".*\/(confirm|checkbox|secret-form)"/.test(sources[file]),
  );
  expect(importers).toEqual([]);
});
