import { NextRequest } from "next/server";
import { afterEach, expect, test, vi } from "vitest";
import { CLOUDFLARE, TEST_KEYS } from "../support/turnstile";

afterEach(() => void vi.unstubAllEnvs());

async function policyWith(env: Record<string, string>) {
  const all = {
    AUTH_URL: "http://localhost:4100",
    AUTH_SECRET: "0123456789abcdef".repeat(4),
    ...env,
  };
  for (const [name, value] of Object.entries(all)) vi.stubEnv(name, value);
  // The guard reads the settings once.
  vi.resetModules();
  const { createGuard } = await import("../../lib/session/guard");
  const guard = createGuard({ publicPaths: ["/login"], origins: { frames: ["https://own.test"] } });
  const { headers } = await guard(new NextRequest("http://localhost:4100/login"));
  return headers.get("content-security-policy").replace(/nonce-[^']+/, "nonce");
}

test("the bot check adds Cloudflare's frame to the policy, and nothing else", async () => {
  const [off, on] = [await policyWith({}), await policyWith(TEST_KEYS)];
  expect(off).not.toContain("cloudflare");
  expect(on).toBe(off.replace("https://own.test", `https://own.test ${CLOUDFLARE}`));
});
