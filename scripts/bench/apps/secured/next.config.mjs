const headers = Object.entries({
  "X-Content-Type-Options": "nosniff",
  "Referrer-Policy": "same-origin",
  "Strict-Transport-Security": "max-age=31536000",
  "Permissions-Policy": "camera=(), microphone=(), geolocation=()",
  "X-Frame-Options": "DENY",
}).map(([key, value]) => ({ key, value }));

export default { poweredByHeader: false, headers: async () => [{ source: "/(.*)", headers }] };
