import { parseCookie, stringifySetCookie } from "cookie";
import type { Settings } from "../config/settings";

export type RequestHeaders = Pick<Headers, "get">;

/** For any answer that reads or sets a cookie. */
export const NO_STORE = { "cache-control": "private, no-store" };

const verbatim = (value: string): string => value;

export function readCookies(headers: RequestHeaders): Record<string, string | undefined> {
  return parseCookie(headers.get("cookie") ?? "", { decode: verbatim });
}

/** One of our cookies. Over HTTPS only the prefixed name is read, so no other can shadow it. */
export class Cookie {
  readonly name: string;

  constructor(
    private readonly settings: Pick<Settings, "secure">,
    name: string,
    private readonly domain?: string,
  ) {
    const prefix = domain ? "__Secure-" : "__Host-";
    this.name = `${settings.secure ? prefix : ""}foyer.${name}`;
  }

  read(headers: RequestHeaders): string | undefined {
    return readCookies(headers)[this.name];
  }

  /** A Set-Cookie header. */
  set(value: string, lifetimeMs: number, { httpOnly = true } = {}): string {
    const { name, domain } = this;
    const maxAge = Math.ceil(lifetimeMs / 1000);
    return stringifySetCookie(
      {
        name,
        value,
        maxAge,
        domain,
        path: "/",
        httpOnly,
        sameSite: "lax",
        secure: this.settings.secure,
      },
      { encode: verbatim },
    );
  }

  clear(): string {
    return this.set("", 0);
  }
}
