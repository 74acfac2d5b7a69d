import { spawnSync } from "node:child_process";
import { cpSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { Admin } from "../../lib/admin/admin";
import { translatorFor } from "../../lib/http/language";
import { de } from "../../lib/messages/de";
import { en } from "../../lib/messages/en";
import { Languages } from "../../lib/messages/languages";
import { messageProblems } from "../../lib/messages/problems";
import { checkConfig } from "../../scripts/doctor/config";
import { tempFolder } from "../../scripts/temp-folder";
import { madeUp } from "../stand-in/made-up-language";
import { startWithMethods } from "../support/methods";
import { startApp } from "../support/test-app";

const BOTH = { AUTH_LOCALES: "en,de" };
const GERMAN = { "accept-language": "de" };
const localeFor = async ({ app }, headers) =>
  (await translatorFor(app, new Headers(headers))).locale;

test("German has every message, and each names the values that the English one does", () => {
  // A brace that follows a selector opens a branch, and not a value.
  const names = (text: string) =>
    new Set(text.match(/(?<=(?<!(?:,|\}) (?:one|other|past|own|yes|password) )\{)[a-z]\w*/g));
  const namesByKey = (messages) =>
    Object.entries<string>(messages).map(([key, text]) => [key, names(text)]);
  expect(namesByKey(de)).toEqual(namesByKey(en));
  expect(messageProblems(["de"], { en, de })).toEqual([]);
});

test.each([
  ["de-AT,de;q=0.9,en;q=0.8", "de"],
  ["fr, en;q=0.3, DE;q=0.7", "de"],
  ["de;q=0, fr", "en"],
  ["pt-PT", "pt-BR"],
  ["zh-TW", "zh-Hant"],
  ["zh-CN", "en"],
  ["*", "en"],
  [";;,q=,__proto__,\u00ff", "en"],
])("Accept-Language %s gives %s", async (header, locale) => {
  const env = { AUTH_LOCALES: "EN, de pt_br,zh-hant" };
  const site = await startApp({ env, config: { messages: { pt: {}, "zh-Hant": {} } } });
  expect(await localeFor(site, { "accept-language": header })).toBe(locale);
});

test.each([
  ["en,de-CH,de", "de-DE,de;q=0.9", "de"],
  ["en,de-CH,de", "de-AT", "de"],
  ["en,de,de-CH", "de-CH-u-co-phonebk", "de-CH"],
  ["en,de-CH,de-DE", "de", "de-DE"],
  ["en,de-CH", "de-DE,en;q=0.9", "de-CH"],
  ["en,pt-BR,pt-PT", "pt-AO", "pt-PT"],
  ["en,es,es-419", "es-MX,es;q=0.9", "es-419"],
  ["de,en,en-GB", "en-AU", "en-GB"],
  ["de,es,en", "ca,en;q=0.5", "en"],
])("among %s, the nearest region to %s is %s", async (offered, header, locale) => {
  expect((await new Languages(offered.split(",")).accepted(header))?.locale).toBe(locale);
});

test("a hostile header or cookie has few and short tags parsed, and breaks nothing", async () => {
  const languages = new Languages(["en", "de-CH", "de"]);
  const maximize = vi.spyOn(Intl.Locale.prototype, "maximize");
  onTestFinished(() => maximize.mockRestore());
  const long = `de-x-${"abcdefgh-".repeat(1500)}a`;
  expect([await languages.find(long), await languages.accepted(long)]).toEqual([
    undefined,
    undefined,
  ]);
  expect(maximize).not.toHaveBeenCalled();
  expect(await languages.accepted(`${"fr,".repeat(5000)}de`)).toBeUndefined();
  expect(maximize.mock.calls.length).toBeLessThanOrEqual(20 * 4);
  for (const odd of ["de-u-va-posix", "de-t-en-x-a", "de-ZZ", "de-1996", "und-DE", "deu-999"])
    expect((await languages.find(odd))?.locale, odd).toMatch(/^de/);
});

test("the owner's function comes first, then next-intl's cookie, then the browser", async () => {
  const locale = vi.fn();
  const site = await startApp({ env: BOTH, config: { locale } });
  expect(await localeFor(site, { ...GERMAN, cookie: "NEXT_LOCALE=xx" })).toBe("de");
  const cookie = `NEXT_LOCALE=en; ${(await site.signInAs({ name: "de" })).cookieHeader()}`;
  expect(await localeFor(site, { ...GERMAN, cookie })).toBe("en");
  locale.mockImplementation(async ({ getUser }) => (await getUser())?.name);
  expect(await localeFor(site, { cookie })).toBe("de");
  locale.mockRejectedValue(new Error("down"));
  expect(await localeFor(site, GERMAN)).toBe("de");
  expect(site.logs).toMatchObject([{ event: "choosing a locale failed" }]);
});

test("with no language listed, all stays English", async () => {
  const site = await startApp({ config: { locale: () => "de" } });
  expect(await localeFor(site, { ...GERMAN, cookie: "NEXT_LOCALE=de" })).toBe("en");
});

test("an owner's wording wins, and a missing entry falls back to English", () => {
  const own = {
    en: { "login.or": "or else" },
    de: { "login.title": "Eintreten" },
    pl: { "activity.about": "{days, plural, one {# dzień} few {# dni} other {# dnia}}" },
  };
  const [swiss, polish] = ["de-CH", "pl"].map((locale) => new Languages([locale], own).fallback);
  expect([swiss("login.title"), swiss("login.or")]).toEqual(["Eintreten", de["login.or"]]);
  expect([polish("login.title"), polish("login.or")]).toEqual([en["login.title"], "or else"]);
  expect([1, 3].map((days) => polish("activity.about", { days }))).toEqual(["1 dzień", "3 dni"]);
  expect(swiss.timeAgo(0, 7_200_000)).toBe("vor 2 Stunden");
  expect(swiss.error("access_denied", "<b>{x}</b>")).toContain("von <b>{x}</b> nicht");
});

test.each([
  [{ AUTH_LOCALES: "en,fr" }, {}, "lists fr, which has no messages"],
  [{}, { en: { "login.titel": "Hi" } }, "a key that Foyer does not have"],
  [{}, { de: { "login.heading": "Bei {ap}" } }, "names {ap}"],
  [{}, { en: { "login.heading": "To {app" } }, "not in ICU message format"],
])("%o with %o stops the start, and fails the doctor", async (env, messages, cause) => {
  await expect(startApp({ env, config: { messages } })).rejects.toThrow(cause);
  expect(JSON.stringify(checkConfig(env, { messages }))).toContain(cause);
});

test("the compiler refuses a wrong key or value", () => {
  const { path, remove } = tempFolder();
  onTestFinished(remove);
  for (const name of ["lib/messages", "tsconfig.json", "package.json"])
    cpSync(name, join(path, name), { recursive: true });
  symlinkSync(resolve("node_modules"), join(path, "node_modules"), "junction");
  const entries = [
    '"login.heading": "Enter {app}"',
    '"error.code_wrong": "No, says {provider}"',
    '"login.titel": "Hi"',
    '"login.heading": "Enter {ap}"',
    '"login.title": 5',
  ];
  const lines = [
    'import { defineMessages } from "@/lib/messages";',
    ...entries.map((entry) => `defineMessages({ ${entry} });`),
  ];
  writeFileSync(join(path, "own.ts"), lines.join("\n"));
  const { stdout } = spawnSync(process.execPath, ["node_modules/typescript/bin/tsc"], {
    cwd: path,
    encoding: "utf8",
  });
  expect(stdout.match(/^\S+\(\d+/gm)).toEqual(["own.ts(4", "own.ts(5", "own.ts(6"]);
});

test("an email is in the language of the page that asked, and `wording` is told it", async () => {
  const wording = vi.fn();
  const site = await startWithMethods({ env: BOTH, config: { email: { wording } } });
  await site.ask(site.visitor(GERMAN));
  expect(site.mail().text).toContain("10 Minuten lang");
  await site.ask(await site.signInAs(), "eve@example.com", { purpose: "confirm", locale: "de" });
  expect(site.mail().subject).toMatch(/^Bestätigen Sie bei .*, dass Sie es sind$/);
  await site.ask(site.visitor(GERMAN), "eve@example.com", { locale: "en" });
  expect(site.mail().text).toContain("for 10 minutes");
  await new Admin(site.app, "a job").invite("cam@example.com", { locale: "de" });
  expect(site.mail().text).toMatch(/vor dem \d+\. \S+ \d{4} um \d\d:\d\d UTC/);
  expect(wording.mock.calls.map(([{ locale }]) => locale)).toEqual(["de", "de", "en", "de"]);
});

test("in a made-up language, no email and no refusal has English left", async () => {
  const env = { AUTH_LOCALES: "he", AUTH_EMAIL_FROM: "hello@example.com" };
  const site = await startWithMethods({ env, config: { messages: { he: madeUp } } });
  const browser = await site.signInAs();
  for (const purpose of ["sign_in", "link", "confirm"])
    await site.ask(browser, "eve@example.com", { purpose });
  await new Admin(site.app, "a job").invite("cam@example.com");
  expect(site.mailbox.mails).toHaveLength(4);
  for (const { subject, text, html } of site.mailbox.mails) {
    expect(html).toContain('lang="he" dir="rtl"');
    const shown = [subject, text, html.replace(/<.*?>/g, " ")].join(" ");
    expect(shown.replace(/http\S+|localhost/g, "")).not.toMatch(/[a-z]/i);
  }

  const refused = await browser.request("/api/auth/login/nobody", {
    headers: { "sec-fetch-dest": "document" },
  });
  expect(await refused.text()).toBe(`${madeUp["error.provider_unknown"]}\n\nprovider_unknown\n`);
  expect(await (await site.visitor().request("/api/me")).json()).toEqual({
    error: "unauthenticated",
    message: madeUp["error.unauthenticated"],
  });
});
