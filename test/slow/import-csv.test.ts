import { hashSync } from "bcryptjs";
import { describe, expect, onTestFinished, test } from "vitest";
import { Admin } from "../../lib/admin/admin";
import { Progress } from "../../scripts/users/progress";
import { timeIn } from "../../scripts/users/values";
import { rowsOf } from "../support/accounts";
import { GATE, PASSWORD, startWithCredentials } from "../support/credentials";
import { bareEnvironment, startProcess } from "../support/next-server";
import { person } from "../support/scripted-provider";
import { dialects, startApp, startProvider } from "../support/test-app";
import {
  contentsOf,
  fileWith,
  importInto,
  runUsers,
  scratchFolder,
} from "../support/users-command";
import { errorIn } from "../support/visitor";

const HASH = hashSync(PASSWORD, 4);
const KEY = "JBSWY3DPEHPK3PXPJBSWY3DPEHPK3PXP";
const CLERK = `id,first_name,last_name,username,primary_email_address,primary_phone_number,verified_email_addresses,unverified_email_addresses,verified_phone_numbers,unverified_phone_numbers,totp_secret,password_digest,password_hasher
user_ada,Ada,Example,,ada@example.com,,ada@example.com|ada@work.example,,,,,${HASH},bcrypt
user_ben,Ben,,,ben@example.com,,,ben@example.com,,,,${HASH},bcrypt
user_cam,,,cam,cam@example.com,,cam@example.com,,,,${KEY},${HASH},bcrypt
user_dee,Dee,,,dee@example.com,,dee@example.com,,,,,"$argon2id$v=19$m=64,t=1,p=1$c2FsdA$aGFzaA",argon2id
user_eve,Eve,,,,+15555550100,,,+15555550100,,,,
`;

const idOf = async (browser) => (await browser.me())?.user.id;
const csv = (site, text, options?) => importInto(site, fileWith(text), options);

describe("Clerk's export", () => {
  test.each(dialects)("on %s, its users sign in as before", async (dialect) => {
    const site = await startWithCredentials({ dialect });
    const report = await csv(site, CLERK);
    expect(report).toMatchObject({
      source: "Clerk",
      added: { users: 5, addresses: 4, passwords: 3, secondFactors: 1 },
      rows: [
        expect.stringMatching(/line 5 \(user_dee.*argon2id/),
        expect.stringMatching(/line 6 \(user_eve\).*cannot sign in/),
      ],
    });
    expect(JSON.stringify(report)).not.toMatch(/\$2|c2FsdA|JBSW/);

    for (const [email, id] of [
      ["ada@work.example", "user_ada"],
      ["ben@example.com", "user_ben"],
    ]) {
      const browser = site.visitor();
      await site.byPassword(browser, PASSWORD, email);
      expect(await idOf(browser)).toBe(id);
    }
    expect(await idOf(await site.register("dee@example.com"))).toBe("user_dee");
    const cam = site.visitor();
    expect(await cam.signIn("acme", { login_hint: "cam" })).toContain(GATE);
    await site.answer(cam, site.codeOf(KEY));
    expect(await idOf(cam)).toBe("user_cam");
  });

  test("a user's first provider finds them, but only by an address that both sides have proven", async () => {
    const corp = await startProvider();
    const site = await startWithCredentials({ env: corp.env("corp") });
    await csv(site, CLERK);
    const arrive = async (provider, account) => {
      (provider === "corp" ? corp : site.provider).account = account;
      const browser = site.visitor();
      return errorIn(await browser.signIn(provider)) ?? idOf(browser);
    };
    const isNew = expect.stringMatching(/^[\da-f-]{36}$/);

    expect(
      await arrive("acme", person("other", { email: "ada@example.com", email_verified: false })),
    ).toEqual(isNew);
    expect(await arrive("acme", person("ben"))).toEqual(isNew);
    await site.register("ada@example.com");
    expect(await arrive("acme", person("ada"))).toBe("user_ada");
    expect(await arrive("corp", person("ada"))).toBe("email_in_use");

    await site.register("fay@example.com");
    expect(await arrive("acme", person("fay"))).toBe("email_in_use");
  });

  test("a later export adds a second factor that is new, and names a ban", async () => {
    const site = await startWithCredentials();
    await csv(site, CLERK.replace(KEY, ""));
    expect((await csv(site, CLERK)).added).toEqual({ secondFactors: 1 });
    expect(await site.byPassword(site.visitor(), PASSWORD, "cam@example.com")).toContain(GATE);
    expect((await csv(site, "id,email,banned\nuser_ada,ada@example.com,true")).rows).toEqual([
      expect.stringContaining("banned at the source and enabled here"),
    ]);
  });

  test("an address whose domain a provider lists is found by that provider alone", async () => {
    const corp = await startProvider();
    const site = await startWithCredentials({ env: corp.env("corp", { domains: "example.com" }) });
    await csv(site, CLERK);
    const browser = site.visitor();
    expect(errorIn(await browser.signIn("acme"))).toBe("email_in_use");
    await browser.signIn("corp");
    expect(await idOf(browser)).toBe("user_ada");
  });
});

describe("a plain CSV", () => {
  test("its addresses open nothing until the owner vouches for them, which a second run can do", async () => {
    const site = await startWithCredentials();
    const picture = "https://pictures.example/ben.png";
    const text = `id,email,name,image\n1,ada@example.com,Ada,\n2,Ben@Example.com,Ben,${picture}\n`;
    expect((await csv(site, text)).remarks.join()).toContain("--verified");
    const adasId = await idOf(await site.register("ada@example.com"));
    expect(adasId).not.toBe("1");

    const { added, rows } = await csv(site, text, { verified: true });
    expect(added).toEqual({ addresses: 1 });
    expect(rows[0]).toContain(`ada@example.com belongs to the user ${adasId}`);
    const { user, identities } = await (await site.register("ben@example.com")).me();
    expect(user).toMatchObject({ id: "2", name: "Ben", emailVerified: true, picture });
    expect(identities.map(({ provider }) => provider)).toEqual(["email"]);
  });

  test.each(dialects)(
    "on %s, each row that does not come is named, also in a dry run",
    async (dialect) => {
      const site = await startWithCredentials({ dialect });
      const eve = await idOf(await site.register());
      const filler = Array.from({ length: 300 }, (_, n) => `n${n},n${n}@example.com,yes`);
      const text = [
        "id,email,email_verified",
        "1,ada@example.com,yes",
        "1,ben@example.com,yes",
        `${eve},cam@example.com,yes`,
        "4,eve@example.com,yes",
        "5,two@@example.com,yes",
        "a/b,fay@example.com,yes",
        "7,\u212Aay@example.com,yes",
        "8,,yes",
        ...filler,
        "9,ADA@example.com,yes",
      ].join("\n");
      const before = await contentsOf(await site.db(), dialect);
      const dry = await csv(site, text, { dryRun: true });
      expect(await contentsOf(await site.db(), dialect)).toEqual(before);

      const report = await csv(site, text);
      expect(report).toEqual({ ...dry, dryRun: false });
      expect([report.added.users, report.skipped.users]).toEqual([301, 8]);
      expect(report.rows).toEqual(
        [
          /line 3 .*An earlier row/,
          /line 4 .*Its id belongs to a user here/,
          `line 5 .*belongs to the user ${eve}`,
          /line 6 .*not valid/,
          /line 7 .*Its id is not/,
          /line 8 .*not valid/,
          /line 9: It has no email/,
          /line 310 .*belongs to the user 1$/,
        ].map((pattern) => expect.stringMatching(pattern)),
      );
    },
  );

  test("the role ADMIN is kept as it is, and the report says that it opens no console", async () => {
    const site = await startApp();
    const report = await csv(site, "email,role\nada@example.com,ADMIN", { verified: true });
    expect(report.rows).toEqual([expect.stringMatching(/line 2 .*admin in lower case/)]);
    expect(await rowsOf(site, "users")).toMatchObject([{ foyer_roles: '["ADMIN"]' }]);
  });

  test("a second factor is asked for where the old app asked for it, under a table's names too", async () => {
    const site = await startWithCredentials();
    const rows = [
      `ada@example.com,true,${KEY}`,
      `ben@example.com,false,${KEY}`,
      `cam@example.com,,${KEY}`,
    ];
    const text = `email,isTwoFactorEnabled,twoFactorSecret,password\n${rows.map((row) => `${row},${HASH}`).join("\n")}`;
    await csv(site, text, { verified: true });
    const isAsked = async (name) =>
      (await site.byPassword(site.visitor(), PASSWORD, `${name}@example.com`)).includes(GATE);
    expect([await isAsked("ada"), await isAsked("ben"), await isAsked("cam")]).toEqual([
      true,
      false,
      true,
    ]);
  });

  test("a time that stands for never proves no address", async () => {
    const site = await startApp();
    const times = ["0001-01-01 00:00:00", "1970-01-01T00:00:00Z", "2024-03-01"];
    const rows = times.map((time, at) => `n${at}@example.com,${time}`);
    await csv(site, `email,email_verified_at\n${rows.join("\n")}`);
    const proven = (await rowsOf(site, "identities")).flatMap((row) => row.verified_email ?? []);
    expect(proven).toEqual(["n2@example.com"]);
  });

  test("a list of addresses may span lines, and a missing id or a lost address is named", async () => {
    const site = await startApp();
    const text = [
      "id,email,verified_email_addresses,notes",
      '1,a@example.com,"a@example.com\nb@example.com","Ask\nc@example.com, or d@example.com"',
      ",e@example.com,e@example.com|f%g@example.com,",
    ].join("\n");
    expect(await csv(site, text)).toMatchObject({
      added: { users: 2, addresses: 3 },
      rows: [
        expect.stringMatching(/line 5.*no id/),
        expect.stringMatching(/line 5.*other verified/),
      ],
    });
  });

  test("another file that counts its ids from 1 too adds nothing to the first one's users", async () => {
    const site = await startApp();
    await csv(site, "id,email\n1,ada@example.com", { verified: true });
    const report = await csv(site, "id,email\n1,ben@example.com", { verified: true });
    expect([report.added, report.skipped]).toEqual([{}, { users: 1 }]);
  });

  test("with no ids, a second run adds nobody twice, and brings back nobody who was deleted", async () => {
    const site = await startApp();
    const text = "email\nada@example.com\nben@example.com";
    await csv(site, text, { verified: true });
    const admin = new Admin(site.app, "a job");
    await admin.deleteUser((await admin.findUser("ben@example.com")).id);
    expect(await csv(site, text, { verified: true })).toMatchObject({
      already: { users: 1 },
      skipped: { users: 1 },
    });
    expect((await rowsOf(site, "users")).map(({ email }) => email)).toEqual(["ada@example.com"]);
    expect(JSON.stringify(await rowsOf(site, "foyer_imported"))).not.toContain("ben@");
  });

  test.each(dialects)("on %s, two runs at once bring each user once", async (dialect) => {
    const site = await startApp({ dialect });
    const text = `email\n${Array.from({ length: 900 }, (_, n) => `n${n}@example.com`).join("\n")}`;
    const reports = await Promise.all([1, 2].map(() => csv(site, text, { verified: true })));
    expect(reports.reduce((sum, { added }) => sum + (added.users ?? 0), 0)).toBe(900);
    expect(await rowsOf(site, "identities")).toHaveLength(900);
  });
});

describe("as people save it", () => {
  const PLAIN = 'id,email,name\n1,ada@example.com,"Zoë, d’Šé €"\n2,ben@example.com,Ben\n';
  const utf16 = (text) => Buffer.from(text, "utf16le");
  const separated = (by) => PLAIN.replace(/,(?! )/g, by);

  test.each(
    Object.entries({
      "a BOM": `\uFEFF${PLAIN}`,
      "UTF-16": utf16(`\uFEFF${separated("\t")}`),
      "UTF-16 with no BOM": utf16(PLAIN),
      "big-endian UTF-16": utf16(`\uFEFF${PLAIN}`).swap16(),
      "Windows-1252": Buffer.from(PLAIN.replace("’Šé €", "\x92\x8aé \x80"), "latin1"),
      semicolons: `sep=;\r\n${separated(";").replaceAll("\n", "\r\n")}`,
      "spaces around the values": separated(" , "),
      "carriage returns": PLAIN.replaceAll("\n", "\r"),
      "another header": PLAIN.replace("id,email,name", "User ID,E-MAIL Address,Full_Name"),
      "empty rows": `\n,,\n${PLAIN.replaceAll("\n", "\n\n,,\n")}`,
      "empty columns": PLAIN.replaceAll("\n", ",,\n"),
      "a title": `Our "users, by email\nEmail\nMade by it@example.com\n\n${PLAIN}`,
      "a repeated header": `${PLAIN}\uFEFFid,email,name\n`,
      "a repeated header in other words": `${PLAIN}ID,E-Mail,Full name\n`,
    }),
  )("with %s", async (_form, contents) => {
    const site = await startApp();
    expect((await csv(site, contents, { verified: true })).rows).toEqual([]);
    expect((await rowsOf(site, "users")).map(({ id, email, name }) => [id, email, name])).toEqual([
      ["1", "ada@example.com", "Zoë, d’Šé €"],
      ["2", "ben@example.com", "Ben"],
    ]);
  });

  const good = Array.from({ length: 400 }, (_, n) => `n${n}@example.com,\n`).join("");
  test.each([
    ["", /Line 1: the file is empty/],
    ["\nada@example.com,Ada", /Line 2: there is no header/],
    ["Email,E-Mail\na@example.com,b@example.com", /Line 1: the columns "Email" and "E-Mail"/],
    [`email,name\n${good}a@example.com,Example, Ada`, /Line 402: it has more values/],
    ['email,name\r\na@example.com,"A\r\nB"\r\nb@example.com,"Ben\r\n', /Line 4: a quote/],
    ['email,name\na@example.com,"Ada\nb@example.com,Ben"\n', /Line 2: .*runs on/],
    ['email,notes\na@example.com,"big\nb@example.com,"y"\n', /Line 2: .*"notes" runs on/],
    [
      "email,verified,banned\na@example.com,1,0\nemail,banned,verified\nb@example.com,1,0",
      /Line 3: a second header/,
    ],
    ["email,name,banned\na@example.com,Ada", /Line 2: it ends before the column "banned"/],
    ["email,verified\na@example.com,maybe", /Line 2: "verified" has the value "maybe"/],
    ["email,created\na@example.com,01/02/2024", /Line 2: "created" has the value "01\/02\/2024"/],
    ["id,email\n1.23457E+17,a@example.com", /Line 2: .*spreadsheet has rewritten/],
    ["id,email\n17.0,a@example.com", /Line 2: .*spreadsheet has rewritten/],
    [
      Buffer.from("email,name\na@example.com,Zo\xc3\xab\nb@example.com,Zo\xeb", "latin1"),
      /Line 3: .*line 2/,
    ],
    ["PK\x03\x04", /a workbook/],
  ])("what is ambiguous is refused before anything is written: %#", async (contents, message) => {
    const site = await startApp();
    await expect(csv(site, contents)).rejects.toThrow(message);
    expect(await rowsOf(site, "users")).toEqual([]);
  });

  test.each([
    ["2024-03-01 09:30:00", "2024-03-01T09:30Z"],
    ["2024-03-01 09:30:00.25+02", "2024-03-01T07:30:00.250Z"],
    ["1.3.2024 9:30", "2024-03-01T09:30Z"],
    ["1 Mar 2024", "2024-03-01"],
    ["March 1, 2024 09:30", "2024-03-01T09:30Z"],
    ["1709285400", "2024-03-01T09:30Z"],
    ["1709285400000", "2024-03-01T09:30Z"],
    ["2024-02-30", undefined],
    ["45352", undefined],
  ])("the time %s is %s", (text, time) => {
    expect(timeIn(text)).toBe(time && Date.parse(time));
  });
});

describe("the command", () => {
  test("it says what came, what did not and which settings are missing", async () => {
    const site = await startApp({ env: { AUTH_TWO_FACTOR: "true" } });
    await site.db();
    const { code, output } = await runUsers(site, ["import", fileWith(CLERK)]);
    expect(code).toBe(0);
    expect(output).toMatch(
      /^Incomplete: line 5 .*\nUsers +5\n.*who is banned.*AUTH_PASSWORDS=true.*AUTH_EMAIL_SERVER/s,
    );
  });

  test("a --dry-run that npm has taken for itself still writes nothing", async () => {
    const site = await startApp();
    await site.db();
    const { output } = await runUsers(site, ["import", fileWith(CLERK)], {
      npm_config_dry_run: "true",
    });
    expect(output).toContain("dry run");
    expect(await rowsOf(site, "users")).toEqual([]);
  });

  test("after a kill in the middle, a second run brings exactly the rest", async () => {
    const site = await startApp();
    const db = await site.db();
    const lines = Array.from({ length: 10_000 }, (_, n) => `n${n}@example.com,true,${HASH}`);
    const file = fileWith(`email,verified,password_hash\n${lines.join("\n")}`);
    const env = {
      ...bareEnvironment(),
      NODE_ENV: "production",
      TMPDIR: scratchFolder(),
      ...site.env,
    };
    const command = startProcess(
      ["--import", "tsx", "scripts/users/index.ts", "import", file],
      env,
    );
    onTestFinished(() => command.kill());
    const anyUser = () => db.selectFrom("users").select("id").limit(1).execute();
    await expect.poll(anyUser, { timeout: 120_000, interval: 5 }).toHaveLength(1);
    await command.kill();

    const { added, already } = await importInto(site, file);
    expect(Math.min(added.users, already.users)).toBeGreaterThan(0);
    for (const table of ["users", "identities", "foyer_passwords"])
      expect(await rowsOf(site, table)).toHaveLength(10_000);
  });

  test("progress shows on a terminal, and nowhere else", () => {
    const drawn = [true, false].map((isTTY) => {
      const written = [];
      new Progress({ isTTY, write: (text) => written.push(text) }).show("Users", 2500, 100_000);
      return written.join("");
    });
    expect(drawn).toEqual(["\rUsers: 2,500 of 100,000\x1b[K", ""]);
  });
});
