import { execFileSync, execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "@playwright/test";
import { bareEnvironment, NEXT_BIN } from "./next-server";

const BROWSER_NAMES = [
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
  "chrome.exe",
];

export default function setup() {
  process.env.CHROMIUM_PATH ||= browserOnPath() ?? installBrowser();
  // With no settings at all: a build must need no secret, store or provider.
  if (!process.env.SKIP_BUILD)
    execFileSync(process.execPath, [NEXT_BIN, "build"], {
      env: bareEnvironment(),
      stdio: "inherit",
    });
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
      "apt-get update -qq && apt-get install -y -qq --no-install-recommends chromium fonts-liberation",
      { env, stdio: "inherit" },
    );
    const installed = browserOnPath();
    if (installed) return installed;
  }
  if (!existsSync(chromium.executablePath()))
    execSync("npx playwright install chromium", { stdio: "inherit" });
  return chromium.executablePath();
}
