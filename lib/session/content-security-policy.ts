/** How the guard gives a page its nonce, for the developer's own scripts. */
export const NONCE_HEADER = "x-nonce";

/** Other sites that pages may use, each written as in a Content-Security-Policy. */
export interface Origins {
  scripts?: string[];
  /** Also for XMLHttpRequest, WebSocket and EventSource. */
  fetch?: string[];
  frames?: string[];
  images?: string[];
  fonts?: string[];
  styles?: string[];
  media?: string[];
}

/**
 * Makes the policy for a page: with a nonce, or without one for a static page, whose inline scripts
 * were written before any request. There is no `form-action`: it would also block the redirect to
 * a provider, or back to an OAuth client.
 */
export function contentSecurityPolicy(
  origins: Origins,
  frameAncestors: string,
): (nonce: string | undefined, mayBeFramed: boolean) => string {
  for (const [kind, list = []] of Object.entries<string[] | undefined>({ ...origins })) {
    const bad = list.findIndex((origin) => !origin || /[\s;,]/.test(origin));
    if (bad >= 0)
      throw new Error(`origins.${kind}[${bad}] must be one origin, such as https://example.com`);
  }
  const { scripts = [], images = [], styles = [] } = origins;
  // React's development build uses eval to rebuild server stack traces.
  const devScripts = process.env.NODE_ENV === "development" ? ["'unsafe-eval'"] : [];
  const moreScripts = [...devScripts, ...scripts].map((source) => ` ${source}`).join("");
  const beyondDefault = (directive: string, list: string[] = []): string[] =>
    list.length > 0 ? [[directive, "'self'", ...list].join(" ")] : [];
  const rest = [
    ["style-src 'self' 'unsafe-inline'", ...styles].join(" "),
    ["img-src 'self' https: data:", ...images].join(" "),
    ...beyondDefault("connect-src", origins.fetch),
    ...beyondDefault("frame-src", origins.frames),
    ...beyondDefault("font-src", origins.fonts),
    ...beyondDefault("media-src", origins.media),
    "object-src 'none'",
    "base-uri 'none'",
  ].join("; ");

  return (nonce, mayBeFramed) => {
    const own = nonce ? `'nonce-${nonce}' 'strict-dynamic'` : "'self' 'unsafe-inline'";
    const ancestors = mayBeFramed ? frameAncestors : "'none'";
    return `default-src 'self'; script-src ${own}${moreScripts}; ${rest}; frame-ancestors ${ancestors}`;
  };
}
