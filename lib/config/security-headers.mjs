// The headers that need no middleware. The guard adds each page's Content-Security-Policy.

/** @typedef {Awaited<ReturnType<NonNullable<import("next").NextConfig["headers"]>>>} HeaderRules */

// The groups have no names, or Next would compile each header as a template for every request.
export const HEADERS = [
  {
    source: "/(.*)",
    headers: [
      { key: "X-Content-Type-Options", value: "nosniff" },
      // Not no-referrer, which would turn the Origin of our own form posts into "null".
      { key: "Referrer-Policy", value: "same-origin" },
      { key: "Strict-Transport-Security", value: "max-age=31536000" },
      { key: "Permissions-Policy", value: "camera=(), microphone=(), geolocation=()" },
    ],
  },
  // Pages get this as frame-ancestors, from the middleware.
  {
    source: "/api/((?!auth/frontchannel-logout/).*)",
    headers: [{ key: "X-Frame-Options", value: "DENY" }],
  },
];

const HANDLERS = "/api/((?!auth/).*)";

/**
 * For a project whose middleware skips /api. Where it runs all the same, its own policy wins.
 * @type {HeaderRules}
 */
export const HANDLER_POLICIES = [
  {
    source: HANDLERS,
    headers: [
      { key: "Content-Security-Policy", value: "default-src 'none'; frame-ancestors 'none'" },
    ],
  },
  // A browser that opens a handler as a page gets a page's policy. With no nonce, no script runs.
  {
    source: HANDLERS,
    has: [{ type: "header", key: "accept", value: ".*text/html.*" }],
    headers: [
      {
        key: "Content-Security-Policy",
        value:
          "default-src 'self'; script-src 'none'; style-src 'self' 'unsafe-inline'; img-src 'self' https: data:; object-src 'none'; base-uri 'none'; frame-ancestors 'none'",
      },
    ],
  },
];
