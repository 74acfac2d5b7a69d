import { currentApp } from "../../runtime/current-app";
import { resourceMetadataUrl } from "../api-tokens/resources";
import type { TokenCaller } from "../api-tokens/verify";

/** The MCP SDK's `AuthInfo`. */
interface AuthInfo {
  token: string;
  clientId: string;
  scopes: string[];
  resourceMetadataUrl: string;
}

/** With this, the SDK's `requireScopes` can ask a client for more. It has the token's id, so no tool can pass the token on. */
export function mcpAuthInfo(request: Request, { token, client }: TokenCaller): AuthInfo {
  return {
    token: token.id,
    clientId: client?.id ?? "",
    scopes: token.scopes,
    resourceMetadataUrl: resourceMetadataUrl(request, currentApp().settings),
  };
}
