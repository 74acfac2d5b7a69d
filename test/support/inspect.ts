import AxeBuilder from "@axe-core/playwright";
import { expect, type Page, test } from "@playwright/test";

export async function expectAccessible(page: Page, label?: string) {
  // After a server action, Next streams the title anew, and a page has none for up to 300 ms.
  await expect(page, label).toHaveTitle(/\S/);
  // Preloading would fetch the styles in a way that some pages' policies forbid.
  const axe = new AxeBuilder({ page }).options({ preload: false }).setLegacyMode();
  const { violations } = await axe.analyze();
  const found = violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
  expect.soft(found, label).toEqual([]);
}

/**
 * Runs axe on a phone and a desktop, light and dark. The screenshots go to test-results/. A name that
 * begins with "open-" is that of a menu or dialog, whose screenshot shows only the viewport.
 */
export async function inspect(page: Page, name: string) {
  for (const [width, colorScheme] of [
    [360, "light"],
    [360, "dark"],
    [1200, "dark"],
    [1200, "light"],
  ] as const) {
    const label = `${name}-${width}-${colorScheme}`;
    await page.setViewportSize({ width, height: 800 });
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    const path = test.info().outputPath(`${label}.png`);
    await page.screenshot({ path, fullPage: !name.startsWith("open-"), animations: "disabled" });
    await expectAccessible(page, label);
    const scrollWidth = await page.evaluate(() => document.documentElement.scrollWidth);
    expect.soft(scrollWidth, label).toBeLessThanOrEqual(width);
  }
}
