import { empty } from "../../http/responses";
import type { App } from "../../runtime/app";

export type Endpoint = (app: App, request: Request) => Promise<Response>;

/** For what reads no cookie, so that a client can run in a browser. */
export function forAnyOrigin(endpoint: Endpoint): Endpoint {
  return async (app, request) => {
    const isPreflight = request.method === "OPTIONS";
    const response = isPreflight ? empty(204) : await endpoint(app, request);
    const { headers } = response;
    headers.set("access-control-allow-origin", "*");
    if (isPreflight) {
      headers.set("access-control-allow-methods", "GET, POST");
      headers.set(
        "access-control-allow-headers",
        "Authorization, Content-Type, MCP-Protocol-Version, *",
      );
      headers.set("access-control-max-age", "600");
    }
    return response;
  };
}
