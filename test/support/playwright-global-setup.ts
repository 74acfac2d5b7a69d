import { execFileSync, execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";
import { chromium } from "@playwright/test";

const PLAYWRIGHT = createRequire(import.meta.url).resolve("@playwright/test/cli");
const BROWSER_NAMES = [
  // Far lighter than the whole browser, which opens a window for each test.
  "chromium-headless-shell",
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
  "chrome.exe",
];

export default function setup() {
  process.env.CHROMIUM_PATH ||= browserOnPath() ?? installBrowser();
}

function browserOnPath() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return BROWSER_NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) =>
    existsSync(path),
  );
}

function installBrowser() {
  if (process.getuid?.() === 0 && existsSync("/etc/debian_version")) {
    const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
    execSync(
      "apt-get update -qq && apt-get install -y -qq --no-install-recommends chromium-headless-shell fonts-liberation",
      { env, stdio: "inherit" },
    );
    const installed = browserOnPath();
    if (installed) return installed;
  }
  if (!existsSync(chromium.executablePath()))
    execFileSync(process.execPath, [PLAYWRIGHT, "install", "chromium"], { stdio: "inherit" });
  return chromium.executablePath();
}
