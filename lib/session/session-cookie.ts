import { LRUCache } from "lru-cache";
import { processWide } from "../config/process-wide";
import type { Settings } from "../config/settings";
import { type Schema, Sealer } from "../sealing/sealer";
import { Cookie, type RequestHeaders } from "./cookies";

const MEMO_SIZE = 2000;

export interface Ticket {
  id: string;
  expiresAt: number;
}

/** Not with zod, which the middleware would have to load at every start. */
const ticket: Schema<Ticket> = {
  safeParse(value) {
    const { id, expiresAt }: Record<string, unknown> = Object(value);
    const isTicket = typeof id === "string" && typeof expiresAt === "number";
    return isTicket ? { success: true, data: { id, expiresAt } } : { success: false };
  },
};

/** The ids that requests have been given since they arrived, by each request's headers. */
const replaced = processWide("replaced sessions", () => new WeakMap<RequestHeaders, string>());

/** Holds a session's id and expiry, and nothing else. Whether it is still live is the row's to say. */
export class SessionCookie {
  private readonly cookie: Cookie;
  private readonly sealer: Sealer<Ticket>;
  /** Unsealing is the dearest part of a request. Only seals that opened are kept. */
  private readonly opened = new LRUCache<string, Ticket>({ max: MEMO_SIZE });

  constructor(settings: Settings) {
    this.cookie = new Cookie(settings, "session", settings.cookieDomain);
    this.sealer = new Sealer("session", settings.secrets, ticket);
  }

  /** The session id, if the request has a genuine cookie that has not expired. */
  async read(headers: RequestHeaders, now: number): Promise<string | undefined> {
    const sealed = this.cookie.read(headers);
    if (!sealed) return undefined;
    let found = this.opened.get(sealed);
    if (!found) {
      found = await this.sealer.open(sealed);
      if (found) this.opened.set(sealed, found);
    }
    return found && now < found.expiresAt ? (replaced.get(headers) ?? found.id) : undefined;
  }

  async set({ id, expiresAt }: Ticket, now: number): Promise<string> {
    return this.cookie.set(await this.sealer.seal({ id, expiresAt }), expiresAt - now);
  }

  /** Like `set`, and holds for the rest of this request too: Next renders an action's page with the old headers. */
  replace(headers: RequestHeaders, renewed: Ticket, now: number): Promise<string> {
    replaced.set(headers, renewed.id);
    return this.set(renewed, now);
  }

  clear(): string {
    return this.cookie.clear();
  }
}
