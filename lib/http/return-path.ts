import type { Route } from "next";
import { currentApp } from "../runtime/current-app";
import { safeReturnTo } from "../session/return-to";

/** The page after sign-in, or `asked` if that is a place in this app to return to. */
export function returnPath(asked?: unknown): Route {
  return safeReturnTo(typeof asked === "string" ? asked : null, currentApp().settings) as Route;
}
