/** How each writes a space, and what it leaves unescaped beside letters, digits and "-._". */
const ENCODERS = {
  java: { space: "+", kept: "*" },
  php: { space: "+", kept: "" },
  go: { space: "+", kept: "~" },
  dotNet: { space: "+", kept: "!*()" },
  rfc3986: { space: "%20", kept: "~" },
  javaScript: { space: "%20", kept: "~!*'()" },
};

/**
 * A signature covers the query as its sender spelled it, but Next encodes every query anew before a
 * handler sees it. These are the usual spellings of the same values. ADFS's escapes are in lower case.
 */
export function spellingsOf(query: string): Set<string> {
  const pairs = [...new URLSearchParams(query)];
  const respelled = Object.values(ENCODERS).flatMap(({ space, kept }) => {
    const encode = (text: string): string =>
      text.replace(/[^\w.-]/gu, (one) => {
        if (one === " ") return space;
        if (kept.includes(one)) return one;
        return Buffer.from(one).toString("hex").toUpperCase().replace(/../g, "%$&");
      });
    const upper = pairs.map((pair) => pair.map(encode).join("=")).join("&");
    return [upper, upper.replace(/%../g, (one) => one.toLowerCase())];
  });
  return new Set([query, ...respelled]);
}
