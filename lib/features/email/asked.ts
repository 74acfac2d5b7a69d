// The mails that a browser has asked for, and the page on which it enters their code.
import type { App } from "../../runtime/app";
import type { Intent } from "../../session/attempt-cookies";
import { Cookie, type RequestHeaders } from "../../session/cookies";
import { pathWith } from "../../session/return-to";
import { purposeOf } from "../../sign-in/intent";
import { endOf, findByBrowser, newestFirst, type Sent } from "./codes";
import { type Ticket, ticketIn } from "./ticket";

/** Ties a code to the browser that asked for it. */
export const browserCookie = ({ settings }: App): Cookie => new Cookie(settings, "email");

export const codePageUrl = ({ settings }: App, { returnTo }: Intent, more = {}): string =>
  settings.url + pathWith("/login", { step: "code", ...more, returnTo });

export function browserIdIn(value: string | null | undefined): string | undefined {
  return /^[\da-f]{40}$/.exec(value ?? "")?.[0];
}

/** A mail, or a rationed request, of which its browser is not told whether it was mailed. */
export type Asked = Sent | Ticket;

export const isTicket = (asked: Asked): asked is Ticket => !("id" in asked);

/** What this browser has asked for, among what a form or a query means. The newest comes first. */
export async function allAsked(
  app: App,
  headers: RequestHeaders,
  form = new URLSearchParams(),
): Promise<Asked[]> {
  const browserId = browserIdIn(browserCookie(app).read(headers));
  if (!browserId) return [];
  const fits = (name: string, value: string): boolean => (form.get(name) ?? value) === value;
  return [ticketIn(app, headers, browserId) ?? [], await findByBrowser(app, browserId)]
    .flat()
    .sort(newestFirst)
    .filter(
      ({ email, intent, created_at }) =>
        fits("email", email) &&
        fits("purpose", purposeOf(intent)) &&
        fits("sent", String(created_at)),
    );
}

export async function askedMail(...args: Parameters<typeof allAsked>): Promise<Asked | undefined> {
  return (await allAsked(...args))[0];
}

/** The mail whose code this browser may still enter. */
export async function awaitedMail(
  ...args: Parameters<typeof allAsked>
): Promise<Asked | undefined> {
  const sent = await askedMail(...args);
  return sent && !endOf(args[0], sent) ? sent : undefined;
}
