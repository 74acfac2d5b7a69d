import { expect, type Page } from "@playwright/test";
import { read } from "./manual";

/** The root layout, changed as the manual's recipe for next-themes says. */
export function themedLayout(layout = read("app/layout.tsx")) {
  const recipe = /## Dark mode.*?```tsx\n(.*?)```/s.exec(read("docs/public-pages.md"))[1];
  const provider = /<ThemeProvider.*<\/ThemeProvider>/s.exec(recipe)[0];
  const changed = layout
    .replace("<html", "$& suppressHydrationWarning")
    .replace(/(<body.*?)\{children\}/s, (_, before) => before + provider);
  return [...recipe.match(/^import .*/gm), changed].join("\n");
}

/** With React's files held back, only the inline script can have set the class. */
export async function expectDarkBeforeHydration(page: Page, url: string) {
  await page.addInitScript(() => localStorage.setItem("theme", "dark"));
  await page.route("**/_next/static/**/*.js*", (route) => route.abort());
  await page.goto(url);
  await expect(page.locator("html"), url).toHaveClass(/\bdark\b/);
  await page.unrouteAll();
}
