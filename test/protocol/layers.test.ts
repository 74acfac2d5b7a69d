import { expect, test } from "vitest";
import { layerOptions } from "../../lib/protocol/layers";

test.each([
  [true, true, true],
  [false, true, false],
  [true, false, false],
])("a preset's async allow of %s and an owner's of %s give %s", async (preset, owner, expected) => {
  const { allow } = layerOptions({ allow: async () => preset }, { allow: async () => owner });
  expect(await allow({})).toBe(expected);
});
