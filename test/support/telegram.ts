import { createHash, createHmac } from "node:crypto";

export const BOT_TOKEN = "123456:example-bot-token";
export const TELEGRAM_USER = {
  id: 987654321,
  first_name: "Ada",
  last_name: "Example",
  username: "ada",
};

type Fields = Record<string, unknown>;

function signed(given: Fields, key: Buffer) {
  const all = Object.entries({ auth_date: Math.floor(Date.now() / 1000), ...given });
  const fields = all.filter(([, value]) => value !== undefined);
  const lines = fields.map(([name, value]) => `${name}=${value}`).sort();
  const hash = createHmac("sha256", key).update(lines.join("\n")).digest("hex");
  return { ...Object.fromEntries(fields), hash };
}

/** `changes` are made after the signing. */
export function widgetFragment(fields: Fields = {}, changes: Fields = {}, botToken = BOT_TOKEN) {
  const data = signed(
    { ...TELEGRAM_USER, ...fields },
    createHash("sha256").update(botToken).digest(),
  );
  const json = JSON.stringify({ ...data, ...changes });
  return `tgAuthResult=${Buffer.from(json).toString("base64url")}`;
}

export function miniAppFragment(fields: Fields = {}, changes: Fields = {}, botToken = BOT_TOKEN) {
  const data = signed(
    { user: JSON.stringify(TELEGRAM_USER), signature: "c2lnbmF0dXJl", ...fields },
    createHmac("sha256", "WebAppData").update(botToken).digest(),
  );
  const tgWebAppData = new URLSearchParams({ ...data, ...changes }).toString();
  return new URLSearchParams({ tgWebAppData, tgWebAppVersion: "9.1" }).toString();
}
