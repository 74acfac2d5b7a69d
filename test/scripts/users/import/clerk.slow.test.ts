import { describe, expect, test } from "vitest";
import { GATE, PASSWORD, startWithCredentials } from "../../../support/credentials";
import { person } from "../../../support/scripted-provider";
import { dialects, startProvider } from "../../../support/test-app";
import { errorIn } from "../../../support/visitor";
import { CLERK, csv, idOf, KEY } from "./csv-samples";

describe("Clerk's export", () => {
  test.each(dialects)("on %s, its users sign in as before", async (dialect) => {
    const site = await startWithCredentials({ dialect });
    const report = await csv(site, CLERK);
    expect(report).toMatchObject({
      source: "Clerk",
      added: { users: 5, addresses: 4, passwords: 3, secondFactors: 1 },
      rows: [
        expect.stringMatching(/line 5 \(user_dee.*argon2id/),
        expect.stringMatching(/line 6 \(user_eve\).*cannot sign in/),
      ],
    });
    expect(JSON.stringify(report)).not.toMatch(/\$2|c2FsdA|JBSW/);

    for (const [email, id] of [
      ["ada@work.example", "user_ada"],
      ["ben@example.com", "user_ben"],
    ]) {
      const browser = site.visitor();
      await site.byPassword(browser, PASSWORD, email);
      expect(await idOf(browser)).toBe(id);
    }
    expect(await idOf(await site.register("dee@example.com"))).toBe("user_dee");
    const cam = site.visitor();
    expect(await cam.signIn("acme", { login_hint: "cam" })).toContain(GATE);
    await site.answer(cam, site.codeOf(KEY));
    expect(await idOf(cam)).toBe("user_cam");
  });

  test("a user's first provider finds them, but only by an address that both sides have proven", async () => {
    const corp = await startProvider();
    const site = await startWithCredentials({ env: corp.env("corp") });
    await csv(site, CLERK);
    const arrive = async (provider, account) => {
      (provider === "corp" ? corp : site.provider).account = account;
      const browser = site.visitor();
      return errorIn(await browser.signIn(provider)) ?? idOf(browser);
    };
    const isNew = expect.stringMatching(/^[\da-f-]{36}$/);

    expect(
      await arrive("acme", person("other", { email: "ada@example.com", email_verified: false })),
    ).toEqual(isNew);
    expect(await arrive("acme", person("ben"))).toEqual(isNew);
    await site.register("ada@example.com");
    expect(await arrive("acme", person("ada"))).toBe("user_ada");
    expect(await arrive("corp", person("ada"))).toBe("email_in_use");

    await site.register("fay@example.com");
    expect(await arrive("acme", person("fay"))).toBe("email_in_use");
  });

  test("a later export adds a second factor that is new, and names a ban", async () => {
    const site = await startWithCredentials();
    await csv(site, CLERK.replace(KEY, ""));
    expect((await csv(site, CLERK)).added).toEqual({ secondFactors: 1 });
    expect(await site.byPassword(site.visitor(), PASSWORD, "cam@example.com")).toContain(GATE);
    expect((await csv(site, "id,email,banned\nuser_ada,ada@example.com,true")).rows).toEqual([
      expect.stringContaining("banned at the source and enabled here"),
    ]);
  });

  test("an address whose domain a provider lists is found by that provider alone", async () => {
    const corp = await startProvider();
    const site = await startWithCredentials({ env: corp.env("corp", { domains: "example.com" }) });
    await csv(site, CLERK);
    const browser = site.visitor();
    expect(errorIn(await browser.signIn("acme"))).toBe("email_in_use");
    await browser.signIn("corp");
    expect(await idOf(browser)).toBe("user_ada");
  });
});
