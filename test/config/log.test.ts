import { expect, test, vi } from "vitest";
import { consoleLog } from "../../lib/config/log";

test("outside text stays inside one bounded line", () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  consoleLog("warn", "refused", {
    cause: '"\n[foyer] forged\u001b[2J',
    long: "x".repeat(9000),
    absent: undefined,
  });
  expect(warn.mock.calls).toEqual([
    [`[foyer] refused cause="\\"\\n[foyer] forged\\u001b[2J" long="${"x".repeat(500)}"`],
  ]);
});
