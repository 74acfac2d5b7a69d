/** `URL.parse`, for code that the middleware reaches: a host's edge runtime may lack it. */
export function parseUrl(address: string, base?: string): URL | null {
  try {
    return new URL(address, base);
  } catch {
    return null;
  }
}
