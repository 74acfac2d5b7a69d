// The manual's recipe, with the real SDK in a production build, and a collector of the test's own.
import { execFile } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";
import { buildWith } from "../support/builds";
import { serve } from "../support/loopback-server";
import { snippetsOf } from "../support/manual";
import { test as base, expect } from "../support/site";
import { Visitor } from "../support/visitor";

/** The newest that runs on Node 20. It lies above the build, which so finds it. */
const PACKAGES = { "@opentelemetry/sdk-node": "0.223.3" };
const HOME = ".test-builds/telemetry";

const test = base.extend<object, { build: string }>({
  build: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      mkdirSync(HOME, { recursive: true });
      writeFileSync(`${HOME}/package.json`, JSON.stringify({ dependencies: PACKAGES }));
      const flags = [
        "--ignore-scripts",
        "--no-package-lock",
        "--no-audit",
        "--no-fund",
        "--prefer-offline",
      ];
      await promisify(execFile)("npm", ["install", ...flags], {
        cwd: HOME,
        shell: process.platform === "win32",
      });
      // In an app, npm would share its own.
      rmSync(`${HOME}/node_modules/@types`, { recursive: true, force: true });
      const { code } = snippetsOf("docs/trail.md").find(
        ({ file }) => file === "instrumentation.ts",
      );
      await use(buildWith("telemetry/site", { "instrumentation.ts": code }));
    },
    { scope: "worker", timeout: 600_000 },
  ],
});

const describe = ({ attributes }) => attributes.map(({ value }) => value.stringValue).join(" ");

test("sign-ins, provider calls and checks reach a collector as spans and counters", async ({
  startSite,
  provider,
  cleanUp,
}) => {
  const [spans, counts] = [[], {}];
  const ours = ({ scope }) => scope.name === "foyer";
  const collector = await serve(async (request) => {
    const { resourceSpans = [], resourceMetrics = [] } = await request.json();
    for (const scoped of resourceSpans.flatMap((one) => one.scopeSpans).filter(ours))
      spans.push(...scoped.spans);
    for (const scoped of resourceMetrics.flatMap((one) => one.scopeMetrics).filter(ours))
      for (const { name, sum } of scoped.metrics)
        for (const point of sum.dataPoints) counts[`${name}: ${describe(point)}`] = point.asDouble;
    return Response.json({});
  });
  cleanUp(collector.stop);

  const site = await startSite({
    ...provider.env("acme"),
    AUTH_API_TOKENS: "true",
    OTEL_EXPORTER_OTLP_ENDPOINT: collector.url,
    OTEL_EXPORTER_OTLP_PROTOCOL: "http/json",
    OTEL_NODE_RESOURCE_DETECTORS: "none",
    OTEL_LOGS_EXPORTER: "none",
    OTEL_BSP_SCHEDULE_DELAY: "100",
    OTEL_METRIC_EXPORT_INTERVAL: "500",
    OTEL_METRIC_EXPORT_TIMEOUT: "500",
  });
  const ada = new Visitor(site.url);
  await ada.signIn("acme");
  expect((await ada.request("/dashboard")).status).toBe(200);
  const old = ada.clone();
  await ada.post("/api/auth/logout");
  expect(await old.me()).toBeNull();
  await ada.request("/api/v1/me", { headers: { authorization: "Bearer foyer_unknown" } });
  provider.override.token = () => new Response(null, { status: 503 });
  await ada.signIn("acme");

  const expected = {
    "foyer.sign_ins: acme registered": 1,
    "foyer.sign_ins: acme provider_unavailable": 1,
    "foyer.provider_calls: acme token ok": 1,
    "foyer.provider_calls: acme token http": 1,
    // One for the page, however many components ask, and one for the sign-out.
    "foyer.session_checks: ok": 2,
    "foyer.session_checks: unbacked": 1,
    "foyer.token_checks: unbacked": 1,
  };
  await expect.poll(() => counts).toMatchObject(expected);
  const find = (words: string) => spans.find((span) => `${span.name}: ${describe(span)}` === words);
  for (const words of Object.keys(expected))
    await expect.poll(() => find(words.replace("s:", ":")), words).toBeDefined();

  const [signIn, call] = [
    "foyer.sign_in: acme registered",
    "foyer.provider_call: acme token ok",
  ].map(find);
  expect([call.parentSpanId, Boolean(signIn.parentSpanId)]).toEqual([signIn.spanId, true]);
  expect(find("foyer.provider_call: acme token http").status.code).toBe(2);
  expect(JSON.stringify(spans)).not.toMatch(/example\.com|http:/);
});
