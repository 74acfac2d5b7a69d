import type { DialectName } from "./schema";

export function dialectOf(url: string): DialectName {
  return url.startsWith("file:") ? "sqlite" : "postgres";
}
