import * as z from "zod";
import type { Settings } from "../config/settings";
import { jwe } from "../sealing/jwe";
import { Sealer } from "../sealing/sealer";
import { Cookie, type RequestHeaders, readCookies } from "./cookies";

/** For all pending attempts together, well under any server's limit on headers. */
const BUDGET_BYTES = 4000;
/**
 * Tabs that start at once cannot see each other's cookies, so only a fixed set of names, each with
 * a size, keeps them all within the 8 kB that a proxy takes.
 */
const SLOTS = ["0", "1", "2", "3", "4", "5", "6", "7"];
const SLOT_BYTES = 600;
const LARGE_SLOT = "large";
/** The cookie outlives its attempt, so that a slow visitor can be told what happened. */
export const GRACE_MS = 3_600_000;

const attempt = z.object({
  provider: z.string(),
  state: z.string(),
  remembered: z.record(z.string(), z.string().optional()),
  returnTo: z.string(),
  expiresAt: z.number(),
  /** Present when linking: the session that asked for it. */
  linkSession: z.string().optional(),
  /** Present when signing in again: the only user who may result. */
  confirmUser: z.string().optional(),
  /** Present when a connection is being tested: the user who asked for that. */
  trialBy: z.string().optional(),
});

export type Attempt = z.output<typeof attempt>;

/** What an attempt is for, as known before the provider is asked. */
export interface Intent extends Omit<Attempt, "state" | "remembered" | "expiresAt"> {
  /** The emailed code that links an address also makes it the account's. */
  changesAddress?: boolean;
}

export interface PendingAttempt extends Attempt {
  /** The Set-Cookie headers that end it. */
  clear: string[];
}

interface Held {
  slot: string;
  sealed: string;
  opened?: Attempt;
}

/** One sealed cookie for each sign-in under way, so that tabs do not disturb each other. */
export class AttemptCookies {
  private readonly sealer: Sealer<Attempt>;
  /** Hands different slots to tabs that start at once. */
  private turn = Math.floor(Math.random() * SLOTS.length);

  constructor(private readonly settings: Settings) {
    this.sealer = new Sealer("attempt", settings.secrets, attempt, jwe);
  }

  /**
   * Set-Cookie headers that add this attempt and drop the oldest ones beyond the budget. A large
   * one also leaves a copy that returns to `fallback`, in case another tab takes the large slot.
   */
  async add(headers: RequestHeaders, added: Attempt, fallback: string): Promise<string[]> {
    const held = await this.newestFirst(headers);
    const whole = await this.sealer.seal(added);
    if (whole.length > BUDGET_BYTES)
      throw new Error(`The attempt takes ${whole.length} bytes, too many for a cookie`);

    const isLarge = whole.length > SLOT_BYTES;
    const small = isLarge ? await this.sealer.seal({ ...added, returnTo: fallback }) : whole;
    const written: Held[] = [];
    if (isLarge) written.push({ slot: LARGE_SLOT, sealed: whole });
    if (small.length <= SLOT_BYTES) written.push({ slot: this.nextSlot(held), sealed: small });

    const size = ({ slot, sealed }: Held): number => `${this.cookie(slot).name}=${sealed}; `.length;
    let used = written.reduce((sum, one) => sum + size(one), 0);
    const dropped = held.filter((old) => {
      if (written.some(({ slot }) => slot === old.slot)) return false;
      if (used + size(old) > BUDGET_BYTES) return true;
      used += size(old);
      return false;
    });
    const lifetimeMs = this.settings.attemptMs + GRACE_MS;
    return [
      ...written.map(({ slot, sealed }) => this.cookie(slot).set(sealed, lifetimeMs)),
      ...this.clear(dropped),
    ];
  }

  async find(
    headers: RequestHeaders,
    matches: (attempt: Attempt) => boolean,
  ): Promise<PendingAttempt | undefined> {
    const held = await this.newestFirst(headers);
    const found = held.find(({ opened }) => opened && matches(opened))?.opened;
    const copies = held.filter(({ opened }) => opened?.state === found?.state);
    return found && { ...found, clear: this.clear(copies) };
  }

  clearAll(headers: RequestHeaders): string[] {
    return this.clear(this.read(headers));
  }

  private clear(held: Held[]): string[] {
    return held.map(({ slot }) => this.cookie(slot).clear());
  }

  /** A free one, or else the oldest attempt's. */
  private nextSlot(held: Held[]): string {
    const taken = held.map(({ slot }) => slot).filter((slot) => SLOTS.includes(slot));
    const free = SLOTS.filter((slot) => !taken.includes(slot));
    return free[this.turn++ % free.length] ?? taken.at(-1) ?? LARGE_SLOT;
  }

  private cookie(slot: string): Cookie {
    return new Cookie(this.settings, `attempt.${slot}`);
  }

  private read(headers: RequestHeaders): Held[] {
    const prefix = this.cookie("").name;
    return Object.entries(readCookies(headers))
      .filter(([name]) => name.startsWith(prefix) && /^\w+$/.test(name.slice(prefix.length)))
      .map(([name, sealed = ""]) => ({ slot: name.slice(prefix.length), sealed }))
      .slice(0, 3 * SLOTS.length);
  }

  /** A large attempt comes before its own small copy. */
  private async newestFirst(headers: RequestHeaders): Promise<Held[]> {
    const held = await Promise.all(
      this.read(headers).map(async (one) => ({
        ...one,
        opened: await this.sealer.open(one.sealed),
      })),
    );
    const expiry = ({ opened }: Held): number => opened?.expiresAt ?? 0;
    return held.sort((a, b) => expiry(b) - expiry(a) || b.sealed.length - a.sealed.length);
  }
}
