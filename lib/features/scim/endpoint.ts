// What the endpoints have in common.
import type { JsonObject } from "../../protocol/json";
import type { App } from "../../runtime/app";
import type { Db } from "../../store/schema";
import { baseUrlOf } from "./directories";

/** A request whose token has been checked. */
export interface Call {
  app: App;
  db: Db;
  organizationId: string;
  /** The resource that the path names, if it names one. */
  id: string;
  query: URLSearchParams;
  /** Empty for a GET or a DELETE. */
  body: JsonObject;
}

/** By HTTP method. */
type Handlers = Partial<Record<string, (call: Call) => Response | Promise<Response>>>;

export interface Endpoint {
  all: Handlers;
  one?: Handlers;
  /** Whether a resource could have this id. */
  mayHave?(id: string): boolean;
}

export function metaOf(
  app: App,
  resourceType: "User" | "Group",
  row: { id: string; created_at: number; updated_at: number },
): Record<"resourceType" | "created" | "lastModified" | "location", string> {
  return {
    resourceType,
    created: new Date(row.created_at).toISOString(),
    lastModified: new Date(row.updated_at).toISOString(),
    location: `${baseUrlOf(app)}/${resourceType}s/${row.id}`,
  };
}
