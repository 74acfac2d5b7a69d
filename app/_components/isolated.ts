/** As <bdi> does, for a plain string: a right-to-left name cannot move the words around it. */
export function isolated(name: string): string {
  return `\u2068${name}\u2069`;
}
