// What a browser remembers of a rationed request. The store keeps nothing of it, so a flood adds no
// rows. It proves nothing and needs no seal: a code is always checked against its mail's row.
import * as z from "zod";
import { mailboxOf } from "../../mail/address";
import { parseJson } from "../../protocol/json";
import type { App } from "../../runtime/app";
import { Cookie, type RequestHeaders } from "../../session/cookies";
import { safeReturnTo } from "../../session/return-to";
import type { CodeRequest } from "./codes";
import { EMAIL_WINDOW_MS } from "./window";

export interface Ticket extends CodeRequest {
  created_at: number;
}

const stored = z.object({
  email: z.string().refine((email) => mailboxOf(email) === email),
  returnTo: z.string(),
  confirmUser: z.string().optional(),
  at: z.int(),
});

const cookieOf = ({ settings }: App): Cookie => new Cookie(settings, "email-rationed");

/** A Set-Cookie header. */
export function ticketCookie(app: App, { email, intent }: CodeRequest): string {
  const { returnTo, confirmUser } = intent;
  const value: z.input<typeof stored> = { email, returnTo, confirmUser, at: app.now() };
  const text = Buffer.from(JSON.stringify(value)).toString("base64url");
  return cookieOf(app).set(text, EMAIL_WINDOW_MS);
}

export function ticketIn(app: App, headers: RequestHeaders, browserId: string): Ticket | undefined {
  const text = Buffer.from(cookieOf(app).read(headers) ?? "", "base64url").toString();
  const { data } = stored.safeParse(parseJson(text));
  if (!data) return undefined;
  const returnTo = safeReturnTo(data.returnTo, app.settings);
  const intent = { provider: "email", returnTo, confirmUser: data.confirmUser };
  return { email: data.email, intent, browserId, created_at: data.at };
}
