// An organization's log as a CSV file, which is written while it is sent.
import { describeEffects } from "../../changes/effects";
import { getTranslator } from "../../http/page-language";
import type { Translator } from "../../messages/translator";
import type { App } from "../../runtime/app";
import { currentApp } from "../../runtime/current-app";
import { report } from "../../runtime/failures";
import { NO_STORE } from "../../session/cookies";
import { BATCH_SIZE } from "../../store/limits";
import type { Page } from "../../store/paging";
import { type LogEntry, listLog, withoutAppAdmin } from "./log";
import { filterIn } from "./log-filter";
import { requireLogReader } from "./log-page";
import { sentenceOf } from "./log-wording";
import { asText } from "./spreadsheet-text";

const COLUMNS = ["time", "event", "text", "actor", "impersonator", "subject", "detail"] as const;

/** A route handler. It takes the query of the log's page. */
export async function downloadOrganizationLog(
  request: Request,
  { params }: { params: Promise<{ slug: string }> },
): Promise<Response> {
  const { id, slug } = await requireLogReader((await params).slug);
  const [app, t] = [currentApp(), await getTranslator()];
  const filter = filterIn(Object.fromEntries(new URL(request.url).searchParams));
  if (!filter) return new Response(t("org.log.filter.invalid"), { status: 400, headers: NO_STORE });

  const { stringify } = await import("csv-stringify/sync");
  const encode = (rows: string[][], bom = false): Uint8Array =>
    Buffer.from(
      stringify(rows, { bom, quoted: true, quoted_empty: true, record_delimiter: "windows" }),
    );
  const read = async (after?: string): Promise<Page<LogEntry>> =>
    listLog(await app.store.open(), id, after, filter, BATCH_SIZE);

  let after: string | undefined;
  const body = new ReadableStream<Uint8Array>({
    // Without the byte order mark, Excel would not read it as UTF-8.
    start: (out) => out.enqueue(encode([COLUMNS.map((name) => t(`org.log.csv.${name}`))], true)),
    async pull(out) {
      // The download breaks off, so that a part of the log cannot pass for all of it.
      const { items, next } = await read(after).catch(async (error: unknown) => {
        await report(app, "downloading a log failed", error);
        throw error;
      });
      out.enqueue(encode(items.map((entry) => rowOf(app, withoutAppAdmin(entry), t))));
      after = next;
      if (!next) out.close();
    },
  });
  const day = new Date(app.now()).toISOString().slice(0, 10);
  return new Response(body, {
    headers: {
      ...NO_STORE,
      "content-type": "text/csv; charset=utf-8",
      "content-disposition": `attachment; filename="${encodeURIComponent(slug)}-log-${day}.csv"`,
    },
  });
}

function rowOf(app: App, entry: LogEntry, t: Translator): string[] {
  const { at, event, actor, impersonator = "", subject, detail } = entry;
  const sentence = sentenceOf(app, entry, t).map(({ text }) => text);
  const effects = describeEffects(t, entry.effects, { when: "past", whose: "other" });
  const text = [sentence.join("").trim(), effects].filter(Boolean).join(". ");
  const others = [text, actor || t("org.log.appAdmin"), impersonator, subject, detail];
  // An event's name is one of Foyer's words, or begins with "app:".
  return [asText(new Date(at).toISOString()), event, ...others.map(asText)];
}
