import { gzipSync } from "node:zlib";
import { type Bench, type Server, start } from "../contenders";
import { check, send } from "../load";
import type { Row } from "../report";

/** Gzipped bytes of the scripts that a current browser gets: each file alone, the inline ones together. */
async function scriptBytes(
  { origin }: Server,
  path: string,
): Promise<{ files: number; inline: number }> {
  const page = await send(origin, path);
  const tags = [...page.body.matchAll(/<script(?![^>]*nomodule)([^>]*)>(.*?)<\/script>/gis)];
  const sources = new Set(
    tags.flatMap(([, attributes]) => attributes?.match(/(?<=src=")[^"]+/) ?? []),
  );
  check(page.status === 200 && sources.size > 0, path, page);
  let files = 0;
  for (const source of sources) {
    const file = await send(origin, source);
    check(file.status === 200, source, file);
    files += gzipSync(file.body).length;
  }
  return { files, inline: gzipSync(tags.map(([, , code]) => code).join("")).length };
}

export async function scriptSize(bench: Bench): Promise<Row[]> {
  const login = await scriptBytes(await start(bench, "foyer"), "/login");
  const empty = await scriptBytes(await start(bench, "none"), "/empty");
  const [files, inline] = [login.files - empty.files, login.inline - empty.inline];
  const kB = (bytes: number): string => `${(bytes / 1000).toFixed(1)} kB`;
  return [
    {
      measure: `**Login page's gzipped script, above an empty page's ${kB(empty.files + empty.inline)}**`,
      result: `${kB(files + inline)} (files ${kB(files)}, inline ${kB(inline)})`,
    },
  ];
}
