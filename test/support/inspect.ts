import AxeBuilder from "@axe-core/playwright";
import { expect, type Page, test } from "@playwright/test";

/** Runs axe on a phone and a desktop, light and dark. The screenshots go to test-results/. */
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
    await page.screenshot({ path, fullPage: true, animations: "disabled" });
    const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
    const found = violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
    expect.soft(found, label).toEqual([]);
    const scrollWidth = await page.evaluate(() => document.documentElement.scrollWidth);
    expect.soft(scrollWidth, label).toBeLessThanOrEqual(width);
  }
}
