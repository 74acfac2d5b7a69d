import { snippetsOf } from "./manual";

/** The files of an owner who has followed docs/mcp.md to its end. */
export function mcpRecipes(): Record<string, string> {
  const table = snippetsOf("docs/extending.md").filter(({ file }) => file === "db/notes.ts");
  const recipes = [...table, ...snippetsOf("docs/mcp.md")];
  return {
    ...Object.fromEntries(recipes.map(({ file, code }) => [file, code])),
    "db/index.ts": 'import { notes } from "./notes"; export const migrations = { notes };',
  };
}
