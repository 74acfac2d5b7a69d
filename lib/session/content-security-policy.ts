/** For pages. There is no `form-action`: it would also block the redirect to a provider. */
export function contentSecurityPolicy(nonce: string, frameAncestors: string): string {
  // React's development build uses eval to rebuild server stack traces.
  const devScripts = process.env.NODE_ENV === "development" ? " 'unsafe-eval'" : "";
  return [
    "default-src 'self'",
    `script-src 'nonce-${nonce}' 'strict-dynamic'${devScripts}`,
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' https: data:",
    "object-src 'none'",
    "base-uri 'none'",
    `frame-ancestors ${frameAncestors}`,
  ].join("; ");
}
