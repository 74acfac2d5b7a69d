import { describe, expect, test } from "vitest";
import { rowsOf } from "../../support/accounts";
import { DEVICE_GRANT, startWithOAuth } from "../../support/oauth";
import { dialects } from "../../support/test-app";

describe.each(dialects)("on %s", (dialect) => {
  test("a device polls until its user has compared the code and allowed it, and gets one line of tokens", async () => {
    const site = await startWithOAuth({ dialect });
    const { oauth } = site;
    const device = await oauth.post("device", { scope: "notes:read" });
    const { user_code } = device;
    expect(device).toMatchObject({
      user_code: expect.stringMatching(/^[B-Z]{4}-[B-Z]{4}$/),
      verification_uri: `${site.url}/oauth/device`,
      verification_uri_complete: `${site.url}/oauth/device?user_code=${user_code}`,
      expires_in: 900,
      interval: 5,
    });
    expect(JSON.stringify(await rowsOf(site, "foyer_oauth_requests"))).not.toMatch(
      new RegExp(`${user_code}|${device.device_code}`),
    );
    expect([(await oauth.poll(device)).error, (await oauth.poll(device)).error]).toEqual([
      "authorization_pending",
      "slow_down",
    ]);

    const typed = ` ${user_code.toLowerCase().replace("-", " – ")}\n`;
    expect(await oauth.page(site.ada, { user_code: typed })).toMatchObject({
      step: "question",
      client: { name: "Example CLI" },
      scopes: ["Read your notes"],
      userCode: user_code,
    });
    site.clock.advance(5);
    expect((await oauth.poll(device)).error).toBe("authorization_pending");

    const backs = await Promise.all(
      [1, 2].map(() => oauth.decide(site.ada, { user_code }, { organization: site.id })),
    );
    expect(backs.map(String)).toEqual([1, 2].map(() => device.verification_uri_complete));
    const polls = await Promise.all([oauth.poll(device), oauth.poll(device)]);
    expect(polls.map(({ error }) => error).sort()).toEqual(["invalid_grant", undefined]);
    const { access_token } = await oauth.refresh(polls.find(({ error }) => !error));
    expect(await (await site.call(access_token)).json()).toMatchObject({
      user: { id: site.ada.id },
      organization: { slug: "acme" },
    });
    site.clock.advance(1000);
    expect((await oauth.page(site.ada, { user_code })).step).toBe("allowed");
  });

  test("a code that someone has opened is nobody else's, until they sign out to switch accounts", async () => {
    const site = await startWithOAuth({ dialect });
    const [device, ben] = [await site.oauth.post("device", {}), await site.person("ben")];
    const handle = { user_code: device.user_code };
    await site.oauth.page(site.ada, handle);
    expect((await site.oauth.page(ben, handle)).error).toBe("user_code_taken");
    for (const answer of ["allow", "deny"])
      expect((await site.oauth.decide(ben, handle, { answer })).searchParams.get("error")).toBe(
        "user_code_taken",
      );
    expect((await site.oauth.poll(device)).error).toBe("authorization_pending");

    await site.ada.post("/api/auth/logout");
    await site.oauth.decide(ben, handle);
    const { access_token } = await site.oauth.poll(device);
    expect((await (await site.call(access_token)).json()).user.id).toBe(ben.id);
    expect((await site.oauth.page(await site.person("ada"), handle)).error).toBe("user_code_taken");
  });
});

test("a device learns that it was denied, or that its code has expired", async () => {
  const site = await startWithOAuth();
  const [denied, late] = [await site.oauth.post("device", {}), await site.oauth.post("device", {})];
  await site.oauth.decide(site.ada, { user_code: denied.user_code }, { answer: "deny" });
  expect(await site.oauth.poll(denied)).toMatchObject({
    status: 400,
    error: "access_denied",
    error_description: expect.any(String),
  });
  site.clock.advance(900);
  expect((await site.oauth.poll(late)).error).toBe("expired_token");
  expect(await site.oauth.page(await site.person("ada"), { user_code: late.user_code })).toEqual({
    step: "code",
    typed: late.user_code,
    error: "user_code_wrong",
  });
});

test("ten wrong codes stop a user for 15 minutes, on the page and in the form, and right ones do not count", async () => {
  const site = await startWithOAuth();
  const { user_code } = await site.oauth.post("device", {});
  for (let count = 0; count < 5; count++) {
    expect((await site.oauth.page(site.ada, { user_code })).step).toBe("question");
    await site.oauth.page(site.ada, { user_code: "AAAA-AAAA" });
    await site.oauth.decide(site.ada, { user_code: "AAAA-AAAA" });
  }
  expect((await site.oauth.page(site.ada, { user_code })).error).toBe("too_many_user_codes");
  // Nor does the code flow's page, which counts nothing, take a user code.
  expect((await site.oauth.page(site.ada, { request: user_code })).step).toBe("closed");
  site.clock.advance(900);
  const next = { user_code: (await site.oauth.post("device", {})).user_code };
  expect((await site.oauth.page(await site.person("ada"), next)).step).toBe("question");
});

test("only a client that lists the grant can begin it, and only that client can finish it", async () => {
  const site = await startWithOAuth();
  const register = async (grant_types) =>
    (
      await site.oauth.register({
        grant_types,
        redirect_uris: ["https://app.example/back"],
        token_endpoint_auth_method: "none",
      })
    ).client_id;
  expect((await site.oauth.post("device", { client_id: await register(undefined) })).error).toBe(
    "unauthorized_client",
  );
  expect((await site.oauth.post("device", { scope: "unknown" })).error).toBe("invalid_scope");

  const client_id = await register([DEVICE_GRANT]);
  const device = await site.oauth.post("device", { client_id });
  await site.oauth.decide(site.ada, { user_code: device.user_code });
  expect((await site.oauth.poll(device)).error).toBe("invalid_grant");
  const asCode = {
    client_id,
    grant_type: "authorization_code",
    code: device.device_code,
    code_verifier: "x".repeat(43),
  };
  expect((await site.oauth.post("token", asCode)).error).toBe("invalid_grant");
  expect((await site.oauth.poll(device, { client_id })).status).toBe(200);
});
