import type { NextConfig } from "next";

/** Fixed at build time. AUTH_URL must end in the same path. */
const basePath = process.env.BASE_PATH ?? "";

const config: NextConfig = {
  basePath,
  env: { FOYER_BASE_PATH: basePath },
  output: process.env.BUILD_STANDALONE ? "standalone" : undefined,
  poweredByHeader: false,
  agentRules: false,
  // Otherwise Next rewrites 127.0.0.1 to localhost in the middleware's redirects.
  skipProxyUrlNormalize: true,
  experimental: {
    // For forbidden() and unauthorized().
    authInterrupts: true,
    agentUpgrade: false,
  },
  // The development server's request log would show authorization codes.
  logging: { incomingRequests: { ignore: [/\/api\/auth\//] } },

  async headers() {
    const everywhere = {
      "X-Content-Type-Options": "nosniff",
      // Not no-referrer, which would turn the Origin of our own form posts into "null".
      "Referrer-Policy": "same-origin",
      "Strict-Transport-Security": "max-age=31536000",
      "Permissions-Policy": "camera=(), microphone=(), geolocation=()",
    };
    return [
      {
        source: "/:path*",
        headers: Object.entries(everywhere).map(([key, value]) => ({ key, value })),
      },
      // Pages get this as frame-ancestors, from the middleware.
      {
        source: "/api/:path((?!auth/frontchannel-logout/).*)",
        headers: [{ key: "X-Frame-Options", value: "DENY" }],
      },
    ];
  },
};

export default config;
