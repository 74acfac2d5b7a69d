import { expect, onTestFinished, test, vi } from "vitest";
import { siteUrl } from "../../lib/auth/layout";
import { withFoyer } from "../../lib/config/next.mjs";
import { Proof } from "../../lib/config/proof/index.mjs";
import { HEADERS } from "../../lib/config/security-headers.mjs";

vi.mock("../../lib/config/site-files.mjs", () => ({
  listSiteFiles: () => ({
    files: [],
    routes: [{ kind: "metadata", folder: "/", name: "opengraph-image.png" }],
  }),
}));

test.each([
  [undefined, "production", "https://shop.example/"],
  ["", "preview", "https://branch.example/"],
  ["https://own.example", "production", "https://own.example/"],
  [undefined, "development", "http://localhost:3000/"],
  [undefined, undefined, "http://localhost:3000/"],
])("with AUTH_URL %j at Vercel's stage %s, metadata links to %s", (url, stage, expected) => {
  vi.stubEnv("AUTH_URL", url);
  vi.stubEnv("VERCEL_ENV", stage);
  vi.stubEnv("VERCEL_PROJECT_PRODUCTION_URL", "shop.example");
  vi.stubEnv("VERCEL_BRANCH_URL", "branch.example");
  expect(siteUrl().href).toBe(expected);
  const hasHint = "runAfterProductionCompile" in withFoyer({}).compiler;
  expect(hasHint).toBe(expected.includes("localhost"));
});

test("withFoyer keeps the owner's options beside its own", async () => {
  const ownHeader = {
    source: "/(.*)",
    headers: [{ key: "Permissions-Policy", value: "camera=*" }],
  };
  const config = withFoyer({
    basePath: "/shop",
    env: { OWN: "1" },
    experimental: { taint: true },
    outputFileTracingIncludes: { "/**": ["own.txt"] },
    logging: { incomingRequests: { ignore: [/own/] } },
    compiler: { removeConsole: true, defineServer: { OWN: "1" } },
    headers: async () => [ownHeader],
  });
  expect(config).toMatchObject({
    env: { OWN: "1", FOYER_BASE_PATH: "/shop" },
    experimental: { taint: true, authInterrupts: true },
    compiler: { removeConsole: true, defineServer: { OWN: "1" } },
  });
  expect(config.outputFileTracingIncludes["/**"].join()).toMatch(/sqlite.*own\.txt/);
  expect(config.logging.incomingRequests.ignore).toHaveLength(2);
  const headers = await config.headers();
  expect([headers[0], headers.at(-1)]).toEqual([HEADERS[0], ownHeader]);
});

test.each(["headers", "rewrites"])("its %s alone are enough to run the proof", async (option) => {
  const proving = vi.spyOn(Proof.prototype, "require").mockImplementation(() => {
    throw new Error("unproven");
  });
  onTestFinished(() => proving.mockRestore());
  await expect(withFoyer({})[option]()).rejects.toThrow("unproven");
});

test("it takes a function or a promise, as Next does", async () => {
  const expected = { distDir: "own", skipProxyUrlNormalize: true };
  expect(await withFoyer((phase) => ({ distDir: phase }))("own")).toMatchObject(expected);
  expect(await withFoyer(Promise.resolve({ distDir: "own" }))).toMatchObject(expected);
});

test.each([undefined, { incomingRequests: true }, { incomingRequests: { ignore: [/own/] } }])(
  "with the logging %j, the request log leaves out a callback and its code",
  (logging) => {
    const { ignore } = withFoyer({ logging }).logging.incomingRequests;
    const isLogged = (url: string) => !ignore.some((pattern) => pattern.test(url));
    expect(["/shop/api/auth/callback/a?code=1", "/api/providers"].map(isLogged)).toEqual([
      false,
      true,
    ]);
    const pages = ["/oauth/device?user_code=BBBB-BBBB", "/oauth/consent?request=1"];
    const via = (page: string) => `/login?${new URLSearchParams({ returnTo: page })}`;
    expect([...pages, ...pages.map(via), ...pages.map(via).map(via)].filter(isLogged)).toEqual([]);
  },
);

test("with cacheComponents, a page that waits for its session is no error in development", () => {
  const insightsOf = (config) => withFoyer(config).experimental.instantInsights;
  expect(insightsOf({ cacheComponents: true })).toEqual({ validationLevel: "manual-warning" });
  expect(insightsOf({})).toBeUndefined();
});

test("the flags that are off yield to the owner", () => {
  const { experimental } = withFoyer({});
  expect([experimental.agentUpgrade, experimental.preloadEntriesOnStart]).toEqual([false, false]);
  const own = withFoyer({ experimental: { preloadEntriesOnStart: true } });
  expect(own.experimental.preloadEntriesOnStart).toBe(true);
});

test.each([
  [["start"], "production", 0],
  [["build"], "production", 1],
  [["build", "start"], "production", 1],
  [["start"], "development", 1],
])("run with %j in %s, it lists %i of the site's routes", (args, mode, count) => {
  const { argv } = process;
  onTestFinished(() => {
    process.argv = argv;
  });
  process.argv = ["node", "next", ...args];
  vi.stubEnv("NODE_ENV", mode);
  const listed = withFoyer({}).compiler.defineServer["process.env.FOYER_SITE_FILES"];
  expect(JSON.parse(listed).routes).toHaveLength(count);
});
