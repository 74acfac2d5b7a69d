import { createSocket } from "node:dgram";
import { once } from "node:events";
import ipaddr from "ipaddr.js";

export interface Question {
  /** In lower case, with no trailing dot. */
  name: string;
  type: "A" | "AAAA" | "TXT" | "other";
}

export interface Records {
  /** A record is a string, or a list of its chunks. */
  txt?: string[] | string[][];
  a?: string[];
  aaaa?: string[];
  fail?: "servfail" | "refused" | "silence";
}

/** Undefined is a name that does not exist. */
type Answer = Records | undefined;
type Entry = Answer | ((question: Question) => Answer | Promise<Answer>);

const TYPES: Record<number, Question["type"]> = { 1: "A", 16: "TXT", 28: "AAAA" };
const CODES = { ok: 0, servfail: 2, nxdomain: 3, refused: 5 };
const HEADER_BYTES = 12;

/** A DNS server on 127.0.0.1, over UDP. Nothing that it says may be cached. */
export async function startDns() {
  const entries = new Map<string, Entry>();
  const questions: Question[] = [];
  let stopped: Promise<void> | undefined;

  const socket = createSocket("udp4", async (query, from) => {
    const labels: string[] = [];
    let end = HEADER_BYTES;
    for (let size = query[end++]; size; size = query[end++]) {
      labels.push(query.toString("latin1", end, end + size));
      end += size;
    }
    const type = query.readUInt16BE(end);
    const question = { name: labels.join(".").toLowerCase(), type: TYPES[type] ?? "other" };
    questions.push(question);

    const entry = entries.get(question.name);
    const records = typeof entry === "function" ? await entry(question) : entry;
    if (stopped || records?.fail === "silence") return;
    const code = CODES[records ? (records.fail ?? "ok") : "nxdomain"];
    const answers = records && !code ? dataOf(records, question) : [];
    const reply = [
      words(query.readUInt16BE(0), 0x8180 | code, 1, answers.length, 0, 0),
      query.subarray(HEADER_BYTES, end + 4),
      // A pointer to the question's name, the type, the class, a lifetime of 0 and the length.
      ...answers.flatMap((data) => [
        words(0xc000 | HEADER_BYTES, type, 1, 0, 0, data.length),
        data,
      ]),
    ];
    socket.send(Buffer.concat(reply), from.port, from.address);
  });
  await once(socket.bind(0, "127.0.0.1"), "listening");

  return {
    address: `127.0.0.1:${socket.address().port}`,
    questions,
    set(name: string, entry: Entry): void {
      entries.set(name.toLowerCase().replace(/\.$/, ""), entry);
    },
    stop(): Promise<void> {
      stopped ??= new Promise((resolve) => socket.close(resolve));
      return stopped;
    },
  };
}

function words(...values: number[]): Buffer {
  return Buffer.from(values.flatMap((value) => [value >> 8, value & 255]));
}

function dataOf({ a = [], aaaa = [], txt = [] }: Records, { type }: Question): Buffer[] {
  if (type === "TXT") return txt.map(textData);
  const addresses = { A: a, AAAA: aaaa, other: [] }[type];
  return addresses.map((address) => Buffer.from(ipaddr.parse(address).toByteArray()));
}

/** A chunk holds 255 bytes at most, so a longer one is split. */
function textData(record: string | string[]): Buffer {
  const chunks = [record].flat().flatMap((text) => text.match(/.{1,255}/gs) ?? [""]);
  return Buffer.from(chunks.map((c) => String.fromCharCode(c.length) + c).join(""), "latin1");
}
