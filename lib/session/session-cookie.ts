import { LRUCache } from "lru-cache";
import { processWide } from "../config/process-wide";
import type { Settings } from "../config/settings";
import { type Schema, Sealer } from "../sealing/sealer";
import { Cookie, type RequestHeaders } from "./cookies";

const MEMO_SIZE = 2000;

export interface Ticket {
  id: string;
  expiresAt: number;
  /** The id of an impersonation, which takes the place of the admin's own session until they go back. */
  impersonation?: string;
}

/** Not with zod, which the middleware would have to load at every start. */
const ticket: Schema<Ticket> = {
  safeParse(value) {
    const { id, expiresAt, impersonation }: Record<string, unknown> = Object(value);
    if (typeof id !== "string" || typeof expiresAt !== "number") return { success: false };
    const viewing = typeof impersonation === "string" && { impersonation };
    return { success: true, data: { id, expiresAt, ...viewing } };
  },
};

/** The ids that requests have been given since they arrived, by each request's headers. */
const replaced = processWide("replaced sessions", () => new WeakMap<RequestHeaders, string>());

/** Holds a `Ticket`, and nothing of its user. Whether it is still live is the row's to say. */
export class SessionCookie {
  private readonly cookie: Cookie;
  private readonly sealer: Sealer<Ticket>;
  /** Unsealing is the dearest part of a request. Only seals that opened are kept. */
  private readonly opened = new LRUCache<string, Ticket>({ max: MEMO_SIZE });

  constructor(settings: Settings) {
    this.cookie = new Cookie(settings, "session", settings.cookieDomain);
    this.sealer = new Sealer("session", settings.secrets, ticket);
  }

  /** The id of the session that the request acts in. */
  async read(headers: RequestHeaders, now: number): Promise<string | undefined> {
    const found = await this.ticket(headers, now);
    return found && (replaced.get(headers) ?? found.impersonation ?? found.id);
  }

  /** Undefined unless the request has a genuine cookie that has not expired. */
  async ticket(headers: RequestHeaders, now: number): Promise<Ticket | undefined> {
    const sealed = this.cookie.read(headers);
    if (!sealed) return undefined;
    let found = this.opened.get(sealed);
    if (!found) {
      found = await this.sealer.open(sealed);
      if (found) this.opened.set(sealed, found);
    }
    return found && now < found.expiresAt ? found : undefined;
  }

  async set({ id, expiresAt, impersonation }: Ticket, now: number): Promise<string> {
    const sealed = await this.sealer.seal({ id, expiresAt, impersonation });
    return this.cookie.set(sealed, expiresAt - now);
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
