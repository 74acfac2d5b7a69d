import { deflateRawSync } from "node:zlib";
import type { Params } from "../urls";
import { ASSERTION, PROTOCOL } from "./names";

function escaped(text: string): string {
  return text.replace(/[&<>"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A string as `content` is text, and a list is of elements. */
export function element(name: string, attributes: Params, content: string | string[] = []): string {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? "" : ` ${key}="${escaped(value)}"`,
  );
  const inner = typeof content === "string" ? escaped(content) : content.join("");
  return `<${name}${written.join("")}>${inner}</${name}>`;
}

interface Envelope {
  id: string;
  from: string;
  to: string;
  now: number;
}

/** A request or a response. node-saml's own take their time from the system's clock. */
export function message(
  name: string,
  { id, from, to, now }: Envelope,
  attributes: Params,
  content: string[],
): string {
  return element(
    `samlp:${name}`,
    {
      "xmlns:samlp": PROTOCOL,
      "xmlns:saml": ASSERTION,
      ID: id,
      Version: "2.0",
      IssueInstant: new Date(now).toISOString(),
      Destination: to,
      ...attributes,
    },
    [element("saml:Issuer", {}, from), ...content],
  );
}

/** As the redirect binding carries a message. */
export function deflated(xml: string): string {
  return deflateRawSync(xml).toString("base64");
}
