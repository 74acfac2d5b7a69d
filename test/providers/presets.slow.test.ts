import { describe, expect, test } from "vitest";
import { presets } from "../../lib/providers/by-id";
import { ACCESS_TOKEN, CLIENT } from "../support/stand-in";
import { errorIn } from "../support/visitor";
import { cases } from "./cases";
import { startCase } from "./cases/case";

test("every preset has an ordinary, an awkward and a failing case", () => {
  // These two make no call to a provider. test/protocol/telegram.test.ts has their cases.
  const ids = Object.keys(presets).filter((id) => !/^telegram-(widget|mini-app)$/.test(id));
  const kindsOf = (id: string) =>
    new Set(Object.keys(cases[id]?.scenarios ?? {}).map((name) => name.split(":")[0]));

  for (const id of ids)
    expect(kindsOf(id), id).toEqual(new Set(["ordinary", "awkward", "failing"]));
});

describe.each(Object.entries(cases))("%s", (id, preset) => {
  test.each(Object.entries(preset.scenarios))("%s", async (_, scenario) => {
    const { visitor, db, logs } = await startCase(id, preset, scenario);
    const browser = visitor();

    const landing = await browser.signIn(id);
    if ("error" in scenario) {
      expect(errorIn(landing)).toBe(scenario.error);
      expect(await browser.me()).toBeNull();
    } else {
      expect(landing, JSON.stringify(logs)).toBe("/dashboard");
      const { claims } = scenario;
      expect((await browser.me()).identities).toEqual([
        { provider: id, subject: claims.sub, claims },
      ]);
      expect(await (await db()).selectFrom("identities").select("issuer").execute()).toEqual([
        { issuer: scenario.issuer ?? preset.issuer },
      ]);
    }
    expect(JSON.stringify(logs)).not.toMatch(new RegExp(`${CLIENT.clientSecret}|${ACCESS_TOKEN}`));
  });
});
