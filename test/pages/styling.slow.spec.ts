import { execFileSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { cpSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import AxeBuilder from "@axe-core/playwright";
import type { Page } from "@playwright/test";
import { htmlPage } from "../../lib/http/html-page";
import postcssConfig from "../../postcss.config.mjs";
import { hasRelease, NO_RELEASE, RELEASE } from "../support/git";
import { read } from "../support/manual";
import { bareEnvironment } from "../support/next-server";
import { copyProject } from "../support/project-copy";
import { SHADCN_THEME, themeColor } from "../support/shadcn-theme";
import { expect, signIn, test } from "../support/site";
import { t } from "../support/texts";

const SCHEMES = ["light", "dark"] as const;
const THEMES = { "Foyer's theme": "", "a pasted theme": SHADCN_THEME };
const BRAND = "--accent-light: #0f6b5c; --accent-dark: #5fd4b8";

/** app/globals.css with more at its end, through the project's PostCSS plugins. */
async function compile(added: string, project = ".") {
  const load = createRequire(resolve("package.json"));
  const postcss = createRequire(load.resolve("@tailwindcss/postcss"))("postcss");
  const plugins = Object.keys(postcssConfig.plugins).map((name) => load(name)());
  // Tailwind remembers its result by the file's name.
  const from = resolve(project, `app/${randomUUID()}.css`);
  return (await postcss(plugins).process(read("app/globals.css") + added, { from })).css;
}

async function show(page: Page, theme: string, body: string) {
  const classes = [...body.matchAll(/class="(.*?)"/g)].map(([, names]) => names).join(" ");
  const css = await compile(`${theme} @source inline("${classes}");`);
  await page.setContent(`<html style="${BRAND}"><style>${css}</style><body>${body}`);
}

async function expectReadable(page: Page, label: string) {
  for (const colorScheme of SCHEMES) {
    await page.emulateMedia({ colorScheme });
    await page.screenshot({
      path: test.info().outputPath(`${label.replace(/\W+/g, "-")}-${colorScheme}.png`),
      animations: "disabled",
    });
    const axe = new AxeBuilder({ page }).setLegacyMode().withRules("color-contrast");
    const { violations, incomplete, passes } = await axe.analyze();
    // Axe only doubts text that has exactly its background's colour.
    const invisible = incomplete
      .flatMap(({ nodes }) => nodes)
      .filter(({ any }) => any[0]?.data?.messageKey === "equalRatio");
    const faint = [...violations.flatMap(({ nodes }) => nodes), ...invisible];
    expect
      .soft(
        faint.map(({ html }) => html),
        `${label} ${colorScheme}`,
      )
      .toEqual([]);
    expect(passes).not.toEqual([]);
  }
}

for (const [name, theme] of Object.entries(THEMES)) {
  const backgrounds = theme
    ? { light: themeColor("background", "light"), dark: themeColor("background", "dark") }
    : { light: "rgb(249, 249, 250)", dark: "rgb(13, 14, 16)" };

  test(`with ${name}, dark mode follows a class, or else the system`, async ({ page }) => {
    await show(page, theme, '<p class="order-1 dark:order-2 text-success">Text</p>');
    for (const system of SCHEMES) {
      await page.emulateMedia({ colorScheme: system });
      for (const chosen of ["", ...SCHEMES]) {
        await page.locator("html").evaluate((html, to) => html.setAttribute("class", to), chosen);
        const scheme = chosen || system;
        await expect(page.locator("body")).toHaveCSS("background-color", backgrounds[scheme]);
        await expect(page.locator("p")).toHaveCSS("order", scheme === "dark" ? "2" : "1");
        await expect(page.locator("p")).toHaveCSS(
          "color",
          scheme === "dark" ? "rgb(110, 231, 160)" : "rgb(22, 101, 52)",
        );
      }
    }
  });

  test(`with ${name}, text in the earlier colours can be read`, async ({ page }) => {
    const lines = [
      ..."muted accent ink good warn bad".split(" ").map((color) => `text-${color}`),
      ..."accent ink good warn bad muted".split(" ").map((color) => `bg-${color} text-page`),
      ..."accent good warn bad".split(" ").map((color) => `bg-${color}/10 text-${color}`),
      ..."page card well line edge accent/10".split(" ").map((color) => `bg-${color} text-ink`),
      "bg-accent text-white",
    ].map((classes) => `<p class="${classes}">Some words</p>`);
    const nested = ["page", "white"].map(
      (color) => `<div class="bg-accent"><p class="text-${color}">Some words</p></div>`,
    );
    await show(page, theme, [...lines, ...nested].join(""));
    await expectReadable(page, "earlier");
  });
}

test("accent is pale in shadcn/ui's uses, and the brand's colour in the earlier ones", async ({
  page,
}) => {
  const uses = [
    ['<p class="bg-accent text-accent-foreground">Item</p>', "background-color", "accent"],
    ['<p class="bg-accent" data-slot="skeleton"></p>', "background-color", "accent"],
    [
      '<p class="bg-accent"><b class="bg-destructive text-white">1</b></p>',
      "background-color",
      "accent",
    ],
    ['<p class="bg-muted"></p>', "background-color", "muted"],
    ['<span class="bg-accent"></span>', "background-color", "primary"],
    ['<span class="bg-muted"></span>', "background-color", "muted-foreground"],
    ['<p class="border border-accent">Text</p>', "border-top-color", "primary"],
    ['<svg class="fill-accent"></svg>', "fill", "primary"],
    ['<svg class="stroke-accent"></svg>', "stroke", "primary"],
  ];
  await show(page, SHADCN_THEME, uses.map(([html]) => html).join(""));
  for (const [index, [html, property, token]] of uses.entries())
    await expect(page.locator("body > *").nth(index), html).toHaveCSS(
      property,
      themeColor(token, "light"),
    );
});

test("the manual's few tokens win over brand.ts, and leave the rest", async ({ page }) => {
  const [, tokens] = /globals\.css, at the end \*\/(.*?)```/s.exec(read("docs/styling.md"));
  const body = '<a class="link">Link</a><p class="button">Button</p>';
  await show(page, "", body);
  await expect(page.locator("a")).toHaveCSS("color", "rgb(15, 107, 92)");
  await expect(page.locator("p")).toHaveCSS("border-radius", "8px");

  await show(page, tokens, body);
  await expect(page.locator("a")).toHaveCSS("color", "oklch(0.45 0.2 290)");
  await expect(page.locator("p")).toHaveCSS("border-radius", "4px");
  await page.emulateMedia({ colorScheme: "dark" });
  await expect(page.locator("a")).toHaveCSS("color", "oklch(0.8 0.11 290)");
  await expect(page.locator("body")).toHaveCSS("background-color", "rgb(13, 14, 16)");
});

test("a route handler's page follows next-themes' choice, or else the system", async ({ page }) => {
  const response = htmlPage(t, "One moment", "");
  const answer = { headers: Object.fromEntries(response.headers), body: await response.text() };
  await page.route("**", (route) => route.fulfill(answer));
  await page.goto("http://localhost/step");
  for (const system of SCHEMES) {
    await page.emulateMedia({ colorScheme: system });
    for (const chosen of ["system", ...SCHEMES]) {
      await page.evaluate((theme) => localStorage.setItem("theme", theme), chosen);
      await page.reload();
      const isDark = (chosen === "system" ? system : chosen) === "dark";
      await expect(page.locator("html")).toHaveCSS(
        "background-color",
        isDark ? "rgb(13, 14, 16)" : "rgb(249, 249, 250)",
      );
    }
  }
});

const released = test.extend({
  build: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const { path, remove } = copyProject("app");
      rmSync(join(path, "app"), { recursive: true });
      execFileSync("git", [
        `--work-tree=${path}`,
        "restore",
        `--source=${RELEASE}`,
        "--overlay",
        "app",
      ]);
      for (const file of ["app/globals.css", "app/legacy-colors.css"])
        cpSync(file, join(path, file));
      execFileSync(process.execPath, ["node_modules/next/dist/bin/next", "build"], {
        cwd: path,
        env: bareEnvironment(),
      });
      await use(path);
      remove();
    },
    { scope: "worker", timeout: 600_000 },
  ],
});

released.describe(() => {
  released.skip(!hasRelease(), NO_RELEASE);

  released("a release's pages can be read under today's CSS", async ({ page, site, build }) => {
    released.slow();
    for (const [name, theme] of Object.entries(THEMES)) {
      if (theme) {
        const body = await compile(theme, build);
        await page.route("**/*.css*", (route) => route.fulfill({ body, contentType: "text/css" }));
        await page.context().clearCookies();
      }
      const signedIn = ["/dashboard", "/settings?done=profile_saved", "/admin", "/admin/providers"];
      for (const path of ["/", "/login?error=access_denied", ...signedIn]) {
        if (path === "/dashboard") await signIn(page, site.url);
        await page.goto(site.url + path);
        await expectReadable(page, `${name} ${path}`);
      }
    }
    await expect(page.locator("body")).toHaveCSS("color", themeColor("foreground", "dark"));
  });
});
