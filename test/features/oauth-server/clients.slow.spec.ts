// Clients that others have written get into a production build.
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { UnauthorizedError } from "@modelcontextprotocol/client";
import type { Page } from "@playwright/test";
import * as openid from "openid-client";
import { startDemos } from "../../../scripts/demo";
import { tempFolder } from "../../../scripts/temp-folder";
import { buildWith } from "../../support/builds";
import { button } from "../../support/credentials-site";
import { inspect } from "../../support/inspect";
import { mcpRecipes } from "../../support/mcp-recipes";
import { bareEnvironment, startProcess } from "../../support/next-server";
import {
  askForDevice,
  callerAt,
  expireAccessTokens,
  OAUTH_ON,
  registered,
  startAgent,
} from "../../support/oauth-clients";
import { test as base, continueWith, expect } from "../../support/site";
import { t } from "../../support/texts";

const BASE_PATH = "/portal";
const METADATA = [
  "oauth-authorization-server",
  "openid-configuration",
  "oauth-protected-resource",
  "oauth-protected-resource/api/mcp",
];

const at = (basePath: string) =>
  base.extend({
    async app({ startSite, cleanUp }, use) {
      const site = await startSite(async (origin) => {
        const demos = await startDemos(origin + basePath);
        for (const demo of demos) cleanUp(demo.stop);
        const own = { ...OAUTH_ON, AUTH_URL: origin + basePath };
        return Object.assign(own, ...demos.map((demo) => demo.env));
      });
      await use({ ...site, origin: site.url, url: site.env.AUTH_URL });
    },
  });

const shipped = at("");
const owners = at(BASE_PATH).extend({
  build: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}, use) =>
      use(
        buildWith("mcp", {
          ...mcpRecipes(),
          // Its path begins as the base path does, and the middleware runs for it.
          [`app${BASE_PATH}/echo/route.ts`]: `import { withToken } from "@/lib/auth";
            export const GET = withToken("profile", () => new Response());`,
          "next.config.mjs": `import { withFoyer } from "./lib/config/next.mjs";
            export default withFoyer({ basePath: "${BASE_PATH}", cacheComponents: true, partialPrefetching: true });`,
        }),
      ),
    { scope: "worker", timeout: 600_000 },
  ],
});

async function letIn(agent, page: Page, tool: string, onTheWay = async () => {}) {
  await expect(agent.call(tool)).rejects.toThrow(UnauthorizedError);
  await page.goto(agent.kept.asks);
  await onTheWay();
  await button(page, "consent.allow").click();
  await agent.finish(page);
  return agent.call(tool);
}

function testClients(test: typeof shipped) {
  test("the MCP SDK gets from a 401 to a tool, and refreshes", async ({ page, app, cleanUp }) => {
    const agent = await startAgent(app.url, cleanUp);
    const me = await letIn(agent, page, "whoami", () =>
      continueWith(page, "Demo ID", "Ada Example"),
    );
    const { user } = await (await page.request.get(`${app.url}/api/me`)).json();
    expect(me).toEqual({ id: user.id, name: "Ada Example" });
    const first = agent.kept.tokens;
    expect(await callerAt(app.url, first)).toMatchObject({ message: t("tokens.otherResource") });

    await expireAccessTokens(app);
    expect(await agent.call("whoami")).toEqual(me);
    expect(agent.kept.tokens.refresh_token).not.toBe(first.refresh_token);
    for (const secret of [first.access_token, first.refresh_token])
      expect(app.output()).not.toContain(secret);
    expect(app.output()).not.toMatch(/failed|Error/);
  });

  test("openid-client gets in by a device's link, and by its typed code", async ({ page, app }) => {
    const client = await registered(app.url);
    const linked = await askForDevice(client);
    await page.goto(linked.verification_uri_complete);
    await continueWith(page, "Demo ID", "Ada Example");
    const allow = async (asked) => {
      await expect(page.locator("main strong")).toHaveText(asked.user_code);
      await button(page, "consent.allow").click();
      await expect(page.getByText(t("consent.allowed.text"))).toBeVisible();
      const tokens = await asked.redeem();
      expect(await callerAt(app.url, tokens)).toMatchObject({
        user: { name: "Ada Example" },
        client: { id: client.clientMetadata().client_id },
      });
      return tokens;
    };
    await allow(linked);

    const typed = await askForDevice(client);
    await page.goto(typed.verification_uri);
    await page
      .getByLabel(t("userCode.field"))
      .fill(typed.user_code.toLowerCase().replace("-", " "));
    await page.keyboard.press("Enter");
    const tokens = await openid.refreshTokenGrant(client, (await allow(typed)).refresh_token);
    expect(await callerAt(app.url, tokens)).toHaveProperty("user");
    await openid.tokenRevocation(client, tokens.refresh_token);
    expect(await callerAt(app.url, tokens)).toMatchObject({ error: "invalid_token" });
  });

  test("the metadata needs no session, and is that of the running app", async ({ app }) => {
    const { origin, url } = app;
    const get = (name: string, init = {}) =>
      fetch(`${url}/.well-known/${name}`, { redirect: "manual", ...init });
    const described = await Promise.all(METADATA.map(async (name) => (await get(name)).json()));
    expect(described).toMatchObject([
      { issuer: url },
      { issuer: url },
      { resource: url, authorization_servers: [url] },
      { resource: `${url}/api/mcp` },
    ]);
    for (const name of METADATA) {
      const { status, headers } = await get(name, { method: "OPTIONS" });
      expect([status, headers.get("access-control-allow-origin")], name).toEqual([204, "*"]);
    }

    // Where RFC 8414 and RFC 9728 have a client look: the app's path comes last.
    const path = url.slice(origin.length);
    const fromRoot = [
      `oauth-authorization-server${path}`,
      `oauth-protected-resource${path}`,
      `oauth-protected-resource${path}/api/mcp`,
    ].map(async (name) => (await fetch(`${origin}/.well-known/${name}`)).json());
    expect(await Promise.all(fromRoot)).toEqual(described.toSpliced(1, 1));

    for (const method of ["GET", "POST"]) {
      const { status, headers } = await fetch(`${url}/api/mcp`, { method, redirect: "manual" });
      expect([status, headers.get("www-authenticate")]).toEqual([
        401,
        `Bearer scope="profile", resource_metadata="${url}/.well-known/${METADATA[3]}"`,
      ]);
    }

    await app.restart({ AUTH_OAUTH_SERVER: "false" });
    for (const name of METADATA) expect((await get(name)).status, name).toBe(404);
    expect((await fetch(`${url}/api/mcp`, { method: "POST" })).status).toBe(404);
  });
}

shipped.describe("as shipped", () => testClients(shipped));

owners.describe("with the manual's recipes, a base path and cacheComponents", () => {
  // One worker, so that it is built once.
  owners.describe.configure({ mode: "default" });
  // React reports a redirect that ends a Suspense boundary as an error on some loads.
  owners.beforeEach(({ page }) =>
    page.addInitScript(() =>
      addEventListener("error", (event) => {
        if (/^NEXT_REDIRECT;/.test(event.error?.digest)) event.preventDefault();
      }),
    ),
  );
  testClients(owners);

  owners("a route whose path repeats the base path is its own resource", async ({ page, app }) => {
    const resource = `${app.url}${BASE_PATH}/echo`;
    const challenge = (await fetch(resource)).headers.get("www-authenticate");
    const described = await (await fetch(/metadata="(.*?)"/.exec(challenge)[1])).json();
    expect(described).toMatchObject({ resource });

    await app.signInAs(page);
    const client = await registered(app.url);
    async function statusWithTokenFor(resource: string) {
      const asked = await askForDevice(client, { resource });
      await page.goto(asked.verification_uri_complete);
      await button(page, "consent.allow").click();
      await page.getByText(t("consent.allowed.text")).waitFor();
      const headers = { authorization: `Bearer ${(await asked.redeem()).access_token}` };
      return (await fetch(described.resource, { headers })).status;
    }
    expect(await statusWithTokenFor(resource)).toBe(200);
    expect(await statusWithTokenFor(`${app.url}/echo`)).toBe(401);
  });

  owners("the MCP SDK steps up to a tool's scope", async ({ page, app, cleanUp }) => {
    const { userId } = await app.signInAs(page, { name: "Ada Example" });
    const note = { id: "1", user_id: userId, text: "Buy milk" };
    await (await app.store.open()).insertInto("notes").values(note).execute();
    const agent = await startAgent(app.url, cleanUp);
    const asks =
      (...scopes: string[]) =>
      () =>
        expect(page.getByRole("listitem")).toHaveText([t("consent.profile"), ...scopes]);

    await letIn(agent, page, "whoami", asks());
    const notes = await letIn(agent, page, "list_notes", asks("Read your notes"));
    expect(notes).toEqual([{ text: "Buy milk" }]);
    await expireAccessTokens(app);
    expect(await agent.call("list_notes")).toEqual(notes);
  });

  owners(
    "the manual's command line signs in, keeps its tokens, refreshes and starts over",
    async ({ page, app, build, cleanUp }) => {
      const home = tempFolder();
      cleanUp(home.remove);
      await app.signInAs(page, { name: "Ada Example" });
      async function run({ signsIn, look = async () => {} }) {
        const env = { ...bareEnvironment(), HOME: home.path, SHOP_URL: app.url };
        const cli = startProcess(["--import", "tsx", join(build, "cli/shop.ts")], env);
        cleanUp(() => cli.kill());
        if (signsIn) {
          await expect.poll(cli.output).toMatch(/the code \S+\n/);
          await page.goto(/Open (\S+)/.exec(cli.output())[1]);
          await expect(page.getByRole("heading", { level: 1 })).toContainText("Shop CLI");
          await look();
          await button(page, "consent.allow").click();
        }
        expect(await cli.exited, cli.output()).toBe(0);
        const caller = JSON.parse(/^\{.*/m.exec(cli.output())[0]);
        expect(caller).toMatchObject({
          user: { name: "Ada Example" },
          token: { scopes: ["profile", "notes:read"] },
          client: { id: "cli" },
        });
        return caller.token.id;
      }

      const grant = await run({ signsIn: true, look: () => inspect(page, "declared") });
      const modes = readdirSync(home.path).map((name) => statSync(join(home.path, name)).mode);
      expect(modes).toEqual([0o100600]);
      expect(await run({ signsIn: false })).toBe(grant);
      for (const _ of [1, 2]) {
        await expireAccessTokens(app);
        expect(await run({ signsIn: false })).toBe(grant);
      }
      await (await app.store.open()).deleteFrom("foyer_api_tokens").execute();
      expect(await run({ signsIn: true })).not.toBe(grant);
    },
  );
});
