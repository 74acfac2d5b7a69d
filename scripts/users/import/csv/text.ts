// A file's text, whichever encoding and line ends it was saved with.
import { isAscii, isUtf8 } from "node:buffer";
import { createReadStream } from "node:fs";

export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "windows-1252";

export const MAX_ROW_LENGTH = 1_000_000;

export class CsvError extends Error {
  constructor(line: number, cause: string) {
    super(`Line ${line}: ${cause}. Nothing was imported.`);
  }
}

export async function encodingOf(path: string): Promise<Encoding> {
  let start: Buffer = Buffer.alloc(0);
  for await (const chunk of createReadStream(path, { end: 255 })) start = chunk;
  const mark = start.toString("hex", 0, 4);
  if (mark === "fffe0000" || mark === "0000feff")
    throw new CsvError(1, "the file is UTF-32. Save it as UTF-8");
  // With no byte order mark, UTF-16 shows in the zero beside each ASCII character.
  const hasZeros = (side: number): boolean =>
    start.filter((byte, index) => byte === 0 && index % 2 === side).length > start.length / 8;
  if (mark.startsWith("fffe") || hasZeros(1)) return "utf-16le";
  if (mark.startsWith("feff") || hasZeros(0)) return "utf-16be";
  return byteEncodingOf(path);
}

/** It takes the whole file to tell, since the first accent may be in the last line. */
async function byteEncodingOf(path: string): Promise<Encoding> {
  let [line, utf8Line, otherLine] = [0, 0, 0];
  for await (const lines of split(createReadStream(path, "latin1"))) {
    for (const text of lines) {
      line++;
      const bytes = Buffer.from(text, "latin1");
      if (isAscii(bytes)) continue;
      if (isUtf8(bytes)) utf8Line ||= line;
      else otherLine ||= line;
      if (utf8Line && otherLine)
        throw new CsvError(
          otherLine,
          `this line is not UTF-8, though line ${utf8Line} is. Save the whole file in one encoding`,
        );
    }
  }
  return otherLine ? "windows-1252" : "utf-8";
}

/** Several lines at a time, without their ends. */
export async function* linesOf(path: string, encoding: Encoding): AsyncGenerator<string[]> {
  let line = 0;
  for await (const lines of split(decode(path, encoding))) {
    const broken = lines.findIndex((text) => text.includes("\0"));
    if (broken >= 0)
      throw new CsvError(line + broken + 1, "there is a NUL character, so this is not plain text");
    line += lines.length;
    // Files that were joined together have a byte order mark each.
    yield lines.map((text) => text.replace(/^\uFEFF+/, ""));
  }
}

async function* decode(path: string, encoding: Encoding): AsyncGenerator<string> {
  const decoder = new TextDecoder(encoding);
  for await (const chunk of createReadStream(path)) yield decoder.decode(chunk, { stream: true });
  yield decoder.decode();
}

async function* split(chunks: AsyncIterable<string>): AsyncGenerator<string[]> {
  let [rest, count] = ["", 0];
  for await (const chunk of chunks) {
    // A carriage return at the very end may be half of a line end.
    const lines = (rest + chunk).split(/\r*\n|\r(?!\r*$)/);
    rest = lines.pop() ?? "";
    count += lines.length;
    if (rest.length > MAX_ROW_LENGTH) throw new CsvError(count + 1, "it is too long for a CSV");
    yield lines;
  }
  yield [rest.replace(/\r+$/, "")];
}
