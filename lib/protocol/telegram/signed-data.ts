import { createHash, createHmac } from "node:crypto";
import * as z from "zod";
import { AuthError } from "../errors";
import { parseJson } from "../json";
import { safeEqual } from "../random";

type Entries = [name: string, value: string][];
export type Fields = Record<string, string>;

/** The two forms in which Telegram signs who someone is. */
export interface Format {
  /** The member of the fragment that holds the data. */
  member: string;
  decode(data: string): Entries;
  key(botToken: string): Buffer;
  user(fields: Fields): unknown;
}

const flatObject = z.record(z.string(), z.union([z.string(), z.number()]).transform(String));

export const formats = {
  widget: {
    member: "tgAuthResult",
    decode(data) {
      // Reading the fragment as a query has made a space of any "+".
      const result = parseJson(Buffer.from(data.replaceAll(" ", "+"), "base64").toString());
      if (result === false) throw new AuthError("access_denied");
      return Object.entries(flatObject.safeParse(result).data ?? {});
    },
    key: (botToken) => createHash("sha256").update(botToken).digest(),
    user: (fields) => fields,
  },
  mini_app: {
    member: "tgWebAppData",
    decode: (data) => [...new URLSearchParams(data)],
    key: (botToken) => createHmac("sha256", "WebAppData").update(botToken).digest(),
    user: (fields) => parseJson(fields.user ?? ""),
  },
} satisfies Record<string, Format>;

/** The fields in a fragment, once their hash holds. */
export function verifyFragment(
  fragment: string,
  format: Format,
  botToken: string,
): { fields: Fields; hash: string } {
  const data = new URLSearchParams(fragment).get(format.member);
  if (!data) throw new AuthError("callback_invalid", `the fragment has no ${format.member}`);
  const entries = format.decode(data);
  const { hash, ...fields } = Object.fromEntries(entries);

  // The signed text is lines of name=value. It must not be possible to divide it up another way.
  const isAmbiguous =
    new Set(entries.map(([name]) => name)).size < entries.length ||
    entries.some(([name, value]) => !/^\w+$/.test(name) || value.includes("\n"));
  if (!hash || isAmbiguous) throw new AuthError("token_malformed", "not Telegram's signed fields");

  const lines = Object.keys(fields)
    .sort()
    .map((name) => `${name}=${fields[name]}`);
  const expected = createHmac("sha256", format.key(botToken))
    .update(lines.join("\n"))
    .digest("hex");
  if (safeEqual(hash, expected)) return { fields, hash };
  throw new AuthError("token_signature_invalid", "not signed for this bot token");
}
