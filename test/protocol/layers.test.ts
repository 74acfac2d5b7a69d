import { expect, test } from "vitest";
import { layerOptions } from "../../lib/protocol/layers";

test.each([
  [true, true, true],
  [false, true, false],
  [true, false, false],
])("a preset's async allow of %s and an app's of %s give %s", async (preset, given, expected) => {
  const { allow } = layerOptions({ allow: async () => preset }, { allow: async () => given });
  expect(await allow({})).toBe(expected);
});

test("offlineParams add to a preset's, and bad ones stay for the check of the options to refuse", () => {
  const preset = { offlineParams: { access_type: "offline" } };
  expect(layerOptions(preset, { offlineParams: "prompt=consent" }).offlineParams).toEqual({
    access_type: "offline",
    prompt: "consent",
  });
  expect(layerOptions(preset, { offlineParams: 7 }).offlineParams).toBe(7);
});
