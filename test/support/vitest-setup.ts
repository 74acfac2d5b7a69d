import { setImmediate } from "node:timers/promises";
import { vi } from "vitest";
import { isLoopback } from "../../lib/protocol/loopback";
import { appContext } from "./app-context";

vi.mock("../../lib/runtime/current-app", () => ({
  currentApp: () => appContext.getStore()?.app,
  defaultTranslator: () => appContext.getStore()?.app.languages.fallback,
}));
vi.mock("../../lib/runtime/foundation", () => ({
  currentFoundation: () => appContext.getStore()?.app,
}));
vi.mock("next/headers", async () => {
  const { RequestCookies } = await import("next/dist/server/web/spec-extension/cookies");
  const headers = async () => appContext.getStore()?.headers;
  // As in Next, a cookie that is set does not show in the request's headers.
  const set = ({ name, value }) => {
    const { jar } = appContext.getStore();
    return value ? jar?.set(name, value) : jar?.delete(name);
  };
  const cookies = async () => Object.assign(new RequestCookies(await headers()), { set });
  return { headers, cookies };
});
vi.mock("../../lib/session/next-internals", async (original) => ({
  ...(await original()),
  requestBeingServed: () => appContext.getStore(),
}));
vi.mock("next/cache", async (original) => ({ ...(await original()), refresh() {} }));
vi.mock("next/server", async (original) => ({
  ...(await original()),
  connection: async () => {},
  after(task) {
    const { afterwards } = appContext.getStore();
    afterwards.push(setImmediate().then(task));
  },
}));

// What withFoyer turns on for forbidden() and unauthorized().
process.env.__NEXT_EXPERIMENTAL_AUTH_INTERRUPTS = "true";

// A preset whose real URLs were not rerouted fails here, before anything leaves this machine.
const realFetch = globalThis.fetch;
globalThis.fetch = async (input, init) => {
  const url = new URL(input instanceof Request ? input.url : input);
  if (!isLoopback(url)) throw new Error(`Tests may not contact ${url.host}`);
  return realFetch(input, init);
};
