import { parse } from "csv-parse/sync";
import { sql } from "kysely";
import { describe, expect, test } from "vitest";
import { findSession } from "../../../lib/access/session-lookup";
import { logEvent, requireSession } from "../../../lib/auth";
import { downloadOrganizationLog, logSentence, organizationLogPage } from "../../../lib/auth/pages";
import { record } from "../../../lib/changes/record";
import { organizationEvents } from "../../../lib/features/organizations/events";
import { asText } from "../../../lib/features/organizations/spreadsheet-text";
import { english } from "../../../lib/messages/translator";
import { updateRows } from "../../../lib/store/rows";
import { numbers } from "../../support/crowd";
import { dialects } from "../../support/test-app";
import { queriesOf, startHelpdesk } from "./helpdesk";

async function startLog(options = {}) {
  const site = await startHelpdesk(options);
  const job = { organizationId: site.id, job: "Nightly" };
  const download = (query = {}, browser = site.ada, headers = {}) => {
    const request = new Request(`${site.url}/?${new URLSearchParams(query)}`);
    const params = Promise.resolve({ slug: "acme" });
    return site.as(browser, () => downloadOrganizationLog(request, { params }), headers);
  };
  return {
    ...site,
    job,
    download,
    write(by, name, texts?) {
      site.clock.advance(1);
      return site.as(site.visitor(), () => logEvent(by, name, texts));
    },
    /** The page's sentences, the oldest first. */
    lines: (query = {}) =>
      site.as(site.ada, async () => {
        const { entries } = await organizationLogPage("acme", query);
        const sentences = entries.items.map((entry) => logSentence(entry, english));
        return sentences.map((parts) => parts.map(({ text }) => text).join("")).reverse();
      }),
    rows: async (query = {}, headers = {}) =>
      parse(await (await download(query, site.ada, headers)).text()),
  };
}

describe.each(dialects)("on %s", (dialect) => {
  test("a member, a token and a job write events, which stay legible when no longer declared", async () => {
    const site = await startLog({ dialect });
    const ben = await site.person("ben", "member");
    await site.write(await site.membership(ben), "ticket.closed", { subject: "{actor} <b>\n\0" });
    const token = await site.newToken(ben, { organization: site.id });
    site.clock.advance(1);
    await site.asToken(
      token,
      (caller) => logEvent(caller, "ticket.closed", { subject: "#2" }),
      site.ada,
    );
    await site.write(site.job, "removed", { subject: "😀".repeat(1e5), detail: "owner" });
    const long = `${"😀".repeat(199)}…`;
    expect(await site.lines()).toEqual([
      "ben@example.com closed {actor} <b>",
      "ben@example.com closed #2",
      `Nightly binned ${long}, as owner`,
    ]);
    expect(await site.lines({ kind: "members" })).toEqual([]);
    site.organizations.events = {};
    expect(await site.lines({ kind: "app:removed" })).toEqual([`Nightly: removed ${long} (owner)`]);
  });

  test("an event that cannot be written says why", async () => {
    const site = await startLog({ dialect });
    const forged = { user: site.ada, organization: { id: site.id } };
    await expect(site.write(site.job, "renamed")).rejects.toThrow('the event "renamed", which');
    await expect(site.write(forged, "removed")).rejects.toThrow("takes what requireMember()");
    await expect(site.write({ ...site.job, job: " " }, "removed")).rejects.toThrow("a job's name");
    await expect(site.write(site.job, "removed", { subject: 7 })).rejects.toThrow(
      "a string as its subject",
    );
    expect(await site.lines()).toEqual([]);
    await site.admin.organizations.delete(site.id);
    await expect(site.write(site.job, "removed")).rejects.toMatchObject({
      code: "organization_unknown",
    });
  });

  test("the page and the download honour the same filter, which gives no admin of the app away", async () => {
    const site = await startLog({ dialect });
    const today = new Date(site.clock.now()).toISOString().slice(0, 10);
    await site.write(site.job, "ticket.closed", { subject: "100% Müller" });
    await updateRows(
      await site.db(),
      "foyer_organization_log",
      { organization_id: site.id },
      { created_at: Date.parse("2026-03-01T23:59:59.999Z") },
    );
    await site.invite("cam@example.com");
    await site.admin.organizations.addMember(site.id, (await site.person("ben")).id);
    await site
      .person("eve", undefined, { organizations: { other: "owner" } })
      .then((eve) => site.membership(eve, "other"))
      .then((hers) => site.write(hers, "removed"));

    for (const [query, events] of [
      [{}, ["added", "app:ticket.closed", "invited"]],
      [{ kind: "app:ticket.closed" }, ["app:ticket.closed"]],
      [{ kind: "invitations", search: "CAM@" }, ["invited"]],
      [{ search: "%" }, ["app:ticket.closed"]],
      [{ search: "a job" }, []],
      [{ from: "2026-03-01", to: "2026-03-01" }, ["app:ticket.closed"]],
      [{ from: today }, ["added", "invited"]],
      [{ to: "2026-02-28" }, []],
    ]) {
      const [, ...rows] = await site.rows(query);
      expect(rows.map(([, event]) => event).sort(), JSON.stringify(query)).toEqual(events);
      expect(await site.lines(query)).toHaveLength(events.length);
      expect(`${rows}`).not.toContain("a job");
    }
    for (const query of [
      { from: "2026-02-30" },
      { to: "soon" },
      { kind: "x" },
      { search: "x".repeat(201) },
    ])
      expect([(await site.download(query)).status, await site.lines(query)]).toEqual([400, []]);
  });

  test("a long log is read as it is sent, and has each entry once", async () => {
    const site = await startLog({ dialect });
    const db = await site.db();
    await sql`insert into foyer_organization_log (id, organization_id, action, actor, by_app_admin, subject, detail, created_at)
      select 'e' || n, ${site.id}, 'app:removed', 'x', 0, 'ticket ' || n, '', n / 7 from ${sql.raw(numbers(2000))}`.execute(
      db,
    );
    let response: Response;
    const atFirst = await queriesOf(db, async () => {
      response = await site.download();
    });
    expect(atFirst).toBeLessThanOrEqual(3);
    const [, ...rows] = parse(await response.text());
    expect([rows.length, new Set(rows.map((row) => row[5])).size]).toEqual([2000, 2000]);
  });
});

test("the download is for admins who meet the requirements, in their language, and marked as UTF-8", async () => {
  const site = await startLog({ env: { AUTH_LOCALES: "en,de" } });
  await site.write(site.job, "ticket.closed", { subject: '=HYPERLINK("ü")' });
  const response = await site.download({}, site.ada, { "accept-language": "de" });
  expect(response.headers.get("cache-control")).toContain("no-store");
  const text = Buffer.from(await response.arrayBuffer()).toString();
  expect(text).toMatch(/^\uFEFF"Zeit \(UTC\)",.*\r\n"'20/);
  expect(text).toContain(
    `"Nightly hat =HYPERLINK(""ü"") geschlossen","'Nightly","","'=HYPERLINK(""ü"")"`,
  );

  const attempt = (browser) => site.attempt(browser, () => site.download({}, browser));
  expect(await attempt(await site.person("ben", ["agent", "billing"]))).toBe("403");
  expect(await attempt(await site.person("eve"))).toBe("404");
  await updateRows(
    await site.db(),
    "foyer_organizations",
    { id: site.id },
    { requires_second_factor: 1 },
  );
  expect(await attempt(site.ada)).toContain("/org/access/acme");
});

test.each([
  ...[
    "=1+1",
    "+1",
    "-1",
    "@SUM(A1)",
    "＝1",
    "＋1",
    "－1",
    "＠x",
    " =1",
    "\tx",
    "\rx",
    "'x",
    "#N/A",
  ],
  ...[
    "007",
    "1e5",
    "1/2",
    "12:30",
    "(5)",
    "$5",
    "５",
    "May 5",
    "SEPT2",
    "CHF 5",
    "TRUE",
    "wahr",
    "true ",
  ],
])("the cell %j is marked as text", (cell) => {
  expect(asText(cell)).toBe(`'${cell}`);
});

test("plain words are left alone, and a formula cannot begin after a semicolon", () => {
  for (const cell of ["", "ada2@example.com", "Jürgen Müller"]) expect(asText(cell)).toBe(cell);
  expect(asText('a b;=x; "@y\n-z')).toBe(`a b;'=x; "'@y\n'-z`);
});

test("an entry that is made while an admin views the app as a user names them both", async () => {
  const site = await startLog();
  const { id } = await site.as(site.ada, requireSession);
  await site.app.store.transaction([], async (db) => {
    const impersonator = { id: "root", label: "root@example.com" };
    const session = { ...(await findSession(site.app, db, id)), impersonator };
    const event = {
      organizationId: site.id,
      name: "removed",
      actor: site.ada.email,
      subject: "",
      detail: "",
    };
    await record({ db, actor: { app: site.app, session }, afterCommit() {} }, [
      { kind: "app_event", ...event },
    ]);
  });
  const [, row] = await site.rows({ search: "root@" });
  expect(row.slice(3, 5)).toEqual(["ada@example.com", "root@example.com"]);
});

test("each event says what the trail gets, and few are open to an impersonator", () => {
  const kinds = (matches) =>
    Object.keys(organizationEvents).filter((kind) => matches(organizationEvents[kind]));
  expect(kinds((row) => !row.trail === !row.isBookkeeping)).toEqual([]);
  expect(kinds((row) => row.isOpenToImpersonator).sort()).toEqual([
    "app_event",
    "member_invitation_withdrawn",
    "organization_renamed",
  ]);
});
