import { DOMParser } from "@xmldom/xmldom";
import type { AuthError } from "../errors";

const ELEMENT_NODE = 1;
const MAX_DEPTH = 24;
const MAX_ATTRIBUTES_PER_ELEMENT = 32;
const MAX_ATTRIBUTE = 4096;
const MAX_NAMESPACE = 256;

export interface XmlRules {
  /** Elements, comments and the like. */
  maxTags: number;
  /** Makes the error from a predicate, such as "is not well-formed XML". */
  refuse(problem: string): AuthError;
}

/** The root element of a document that has no DTD, and is small enough to work on. */
export function parseXml(xml: string, { maxTags, refuse }: XmlRules): Element {
  if (/<!(?!--|\[CDATA\[)/.test(xml)) throw refuse("has a DTD, which is not allowed");
  if ([/<(?!\/)/g, /<\//g].some((tag) => (xml.match(tag)?.length ?? 0) > maxTags))
    throw refuse(`has more than ${maxTags} XML elements`);

  // Left to itself, xmldom logs what is wrong and guesses at what was meant.
  const errorHandler = () => {
    throw refuse("is not well-formed XML");
  };
  const root = new DOMParser({ errorHandler }).parseFromString(
    xml.trim(),
    "text/xml",
  )?.documentElement;
  if (!root) return errorHandler();

  checkShape(root, { maxTags, refuse });
  return root;
}

/** Anyone can post a document, and each of these makes a signature far slower to check. */
function checkShape(root: Element, { maxTags, refuse }: XmlRules): void {
  let attributeCount = 0;
  for (let level = [root], depth = 1; level.length > 0; depth++) {
    if (depth > MAX_DEPTH) throw refuse("is nested too deeply");
    for (const { attributes } of level) {
      attributeCount += attributes.length;
      if (attributes.length > MAX_ATTRIBUTES_PER_ELEMENT || attributeCount > 3 * maxTags)
        throw refuse("has too many XML attributes");
      if (Array.from(attributes).some(isTooLong)) throw refuse("has too long an XML attribute");
    }
    level = level.flatMap(elementsIn);
  }
}

/** A namespace is written out again for each element that uses it, when a signature is checked. */
function isTooLong({ name, value }: Attr): boolean {
  return name.length + value.length > (name.startsWith("xmlns") ? MAX_NAMESPACE : MAX_ATTRIBUTE);
}

export function elementsIn(parent: Element): Element[] {
  return Array.from(parent.childNodes).filter(
    (node): node is Element => node.nodeType === ELEMENT_NODE,
  );
}

export function isNamed(element: Element, namespace: string, name: string): boolean {
  return element.namespaceURI === namespace && element.localName === name;
}

/** Follows `path` through direct children only, so nothing that is nested elsewhere is found. */
export function children(parent: Element, namespace: string, ...path: string[]): Element[] {
  return path.reduce(
    (found, name) => found.flatMap(elementsIn).filter((child) => isNamed(child, namespace, name)),
    [parent],
  );
}

export function attribute(element: Element | undefined, name: string): string | undefined {
  return element?.getAttribute(name) || undefined;
}

/** All of the text, even if a comment splits it. */
export function textOf(element: Element | undefined): string {
  return element?.textContent ?? "";
}
