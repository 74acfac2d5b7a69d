// An example of an MCP server. Add your own tools here: see docs/mcp.md.
// Every client that a user allows has the scope "profile", so give a tool that does more a scope of its own.
import { createMcpHandler, McpServer } from "@modelcontextprotocol/server";
import { brand } from "@/app/brand";
import { mcpAuthInfo, type TokenCaller, tokenPreflight, withToken } from "@/lib/auth";

/** Each request gets a server of its own, for whoever is calling. */
function serverFor({ user }: TokenCaller): McpServer {
  const server = new McpServer({ name: brand.name, version: "1.0.0" });
  server.registerTool(
    "whoami",
    { description: "Gives the id and the name of the user.", annotations: { readOnlyHint: true } },
    () => ({ content: [{ type: "text", text: JSON.stringify({ id: user.id, name: user.name }) }] }),
  );
  return server;
}

const mcp = withToken(
  "profile",
  (request, caller) =>
    createMcpHandler(() => serverFor(caller)).fetch(request, {
      authInfo: mcpAuthInfo(request, caller),
    }),
  { needsOAuthServer: true },
);

export { mcp as DELETE, mcp as GET, mcp as POST, tokenPreflight as OPTIONS };
