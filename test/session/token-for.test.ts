import { expect, test } from "vitest";
import { tokenFor } from "../support/sign-in-as";
import { dialects, startApp } from "../support/test-app";

test.each(dialects)("on %s, an owner's test gets a token for an organization", async (dialect) => {
  const site = await startApp({
    dialect,
    env: { AUTH_API_TOKENS: "true", AUTH_ORGANIZATIONS: "true" },
    config: { apiTokens: { scopes: { read: "Read", write: "Write" } } },
  });
  const organizations = { acme: "admin", other: "member" };
  const { token, userId } = await tokenFor(site, { scopes: ["read"], organizations });
  const caller = site.visitor({ authorization: `Bearer ${token}` });
  expect(await (await caller.request("/api/v1/me")).json()).toMatchObject({
    user: { id: userId },
    token: { scopes: ["profile", "read"] },
    organization: { slug: "acme" },
    role: "admin",
  });
});
