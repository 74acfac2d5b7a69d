import { readFileSync } from "node:fs";
import { notFound } from "next/navigation";
import { describe, expect, test } from "vitest";
import { isInPublicGroup, isPublic, patternOf } from "../../lib/config/route-paths.mjs";
import { startApp, type TestApp } from "./test-app";
import type { Visitor } from "./visitor";

export interface Exceptions {
  publicPaths: string[];
  publicHandlers?: string[];
  publicActions?: string[];
  params?: Record<string, string | string[]>;
}

const FOYERS_PUBLIC_HANDLERS = ["/api/auth/*", "/api/health"];
const METHODS = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE"];
const FEATURES = { AUTH_ORGANIZATIONS: "true", AUTH_API_TOKENS: "true", AUTH_OAUTH_SERVER: "true" };
const USE_SERVER = /^\s*["']use server["']/m;

const files = Object.entries(
  import.meta.glob(["../../app/**/*.{ts,tsx,js,jsx}", "!**/*.{test,spec}.*"]),
).map(([file, load]) => {
  const folder = file.replace(/^.*?\/app|\/[^/]+$/g, "");
  const source = readFileSync(new URL(encodeURI(file), import.meta.url), "utf8");
  return { name: file.replace("../../", ""), folder, path: patternOf(folder), source, load };
});

type Work = (props: object, request: (method: string) => Request) => unknown;

function callAs(
  site: TestApp,
  browser: Visitor,
  path: string,
  given: Exceptions["params"],
  work: Work,
) {
  const params = Object.fromEntries(
    [...path.matchAll(/\[(\.{3})?([\w-]+)\]/g)].map(([, many, name]) => [
      name,
      given?.[name] ?? (many ? ["x"] : "x"),
    ]),
  );
  const props = { params: Promise.resolve(params), searchParams: Promise.resolve({}) };
  const request = (method) =>
    new Request(site.url + path, {
      method,
      headers: { cookie: browser.cookieHeader(), origin: site.url },
    });
  return site.as(browser, () => work(props, request));
}

const isRefusal = (result: unknown) => result instanceof Response && result.status === 401;

/** Resolves to "refused" if `work` turns the revoked session away. */
async function callRevoked(path: string, given: Exceptions["params"], work: Work) {
  const site = await startApp({ env: FEATURES });
  const browser = await site.signInAs({ roles: ["admin"] });
  await (await site.db()).deleteFrom("sessions").execute();
  try {
    return isRefusal(await callAs(site, browser, path, given, work))
      ? "refused"
      : "let in: call requireUser() or use withUser()";
  } catch (error) {
    return /^NEXT_REDIRECT;.*\/login|;401$/.test(error.digest)
      ? "refused"
      : `failed before it checked the session: call requireUser() first. ${error.stack}`;
  }
}

/** Resolves to "refused" if `work` turns away an admin of the app who owns another organization. */
async function callAsOutsider(path: string, given: Exceptions["params"], work: Work) {
  const site = await startApp({ env: FEATURES });
  // Or onboarding would turn this user away first.
  site.app.config.onboarding = undefined;
  await site.signInAs({ organizations: { x: "owner" } });
  const browser = await site.signInAs({ roles: ["admin"], organizations: { other: "owner" } });
  try {
    return isRefusal(await callAs(site, browser, path, { ...given, slug: "x" }, work))
      ? "refused"
      : "let in: call requireMember()";
  } catch (error) {
    // A page may well answer 404 for a reason of its own, since these parameters name nothing.
    return /;404$/.test(error.digest) && error.stack.includes("require-member")
      ? "refused"
      : `failed before it checked the membership: call requireMember() first. ${error.stack}`;
  }
}

/**
 * Finds every page, route handler and server action under app/, and calls each with a cookie that
 * is genuine but revoked. Such a cookie passes the middleware, so each must check for itself.
 * Those under /org/[slug] are also called by someone who is not a member.
 */
export function testProtection({
  publicPaths,
  publicHandlers = [],
  publicActions = [],
  params,
}: Exceptions) {
  const guarded = (fileName: RegExp, open: string[]) =>
    files.filter(({ name, folder, path }) => {
      if (!fileName.test(name) || folder.includes("/_")) return false;
      return folder.includes("/(protected)") || !(isInPublicGroup(folder) || isPublic(path, open));
    });
  const pages = guarded(/\/page\.\w+$/, publicPaths);
  const handlers = guarded(/\/route\.\w+$/, [
    ...publicPaths,
    ...publicHandlers,
    ...FOYERS_PUBLIC_HANDLERS,
  ]);
  const actionFiles = files.filter(({ source }) => USE_SERVER.test(source));

  describe.each([
    ["a revoked session", callRevoked, /./],
    ["an outsider", callAsOutsider, /\/org\/\[slug\](\/|$)/],
  ])("%s is refused by", (_who, attempt, within) => {
    const chosen = (all: typeof files) => all.filter(({ path }) => within.test(path));
    test("nothing that forgets to check", async () => {
      expect(await attempt("/forgetful", {}, () => new Response("a secret"))).not.toBe("refused");
      expect(await attempt("/forgetful", {}, async () => notFound())).not.toBe("refused");
    });

    test.each(chosen(pages))("the page $name", async ({ path, load }) => {
      const page = await load();
      expect(await attempt(path, params, (props) => page.default(props))).toBe("refused");
    });

    test.each(chosen(handlers))("each method of $name", async ({ path, load }) => {
      const methods = Object.entries(await load()).filter(([name]) => METHODS.includes(name));
      for (const [method, handler] of methods) {
        const call = (props, request) => handler(request(method), props);
        expect(await attempt(path, params, call), method).toBe("refused");
      }
    });

    test.each(chosen(actionFiles))("each action in $name", async ({ name, path, source, load }) => {
      expect(
        source,
        "an action inside a function cannot be tested: move it to a file of actions",
      ).not.toMatch(/^[ \t]+["']use server["']/m);
      for (const [action, run] of Object.entries(await load())) {
        if (publicActions.includes(`${name}#${action}`)) continue;
        const call = () => run(new FormData(), new FormData());
        expect(await attempt(path, params, call), action).toBe("refused");
      }
    });
  });

  test("the search finds each kind", () => {
    for (const found of [pages, handlers, actionFiles]) expect(found).not.toEqual([]);
  });
}
