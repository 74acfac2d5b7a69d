// Which of Foyer's guards stands before each method of a route handler.
import { Sources } from "./sources.mjs";
import { Values } from "./values.mjs";

/** @typedef {"session" | "token" | "own"} Check Foyer's handlers have their own. */

const WITH_USER = "lib/http/with-user.ts";
const WITH_TOKEN = "lib/features/api-tokens/with-token.ts";
const HANDLERS = "lib/auth/handlers.ts";
export const GUARD = "lib/session/guard.ts";

/** @type {Record<string, Check>} */
const WRAPPERS = { [`${WITH_USER}#withUser`]: "session", [`${WITH_TOKEN}#withToken`]: "token" };

export const METHODS = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"];

/** @type {(root: string, tsconfigPath?: string) => Values} */
export function readProject(root, tsconfigPath) {
  return new Values(new Sources(root, tsconfigPath), [WITH_USER, WITH_TOKEN, HANDLERS, GUARD]);
}

/**
 * The methods that a handler may export, and that no guard is known to wrap.
 * @type {(project: Values, file: string) => string[]}
 */
export function unguardedMethods(project, file) {
  // Next awaits a module that exports `then`, and serves whatever that gives it.
  if (project.exported(file, "then").length > 0) return METHODS;
  return METHODS.filter((method) => !project.exported(file, method).every(checkOf));
}

/**
 * The methods that need no session, since they check an API token.
 * @type {(project: Values, file: string) => string[]}
 */
export function tokenMethods(project, file) {
  return METHODS.filter((method) => {
    const own = project.exported(file, method);
    // Next answers HEAD with GET, unless the file has its own.
    const values = method === "HEAD" && own.length === 0 ? project.exported(file, "GET") : own;
    return values.length > 0 && values.every((value) => checkOf(value) === "token");
  });
}

/** @type {(value: import("./values.mjs").Value) => Check | undefined} */
function checkOf({ foyer, result }) {
  if (result) return WRAPPERS[result.of];
  if (foyer === `${WITH_TOKEN}#tokenPreflight`) return "token";
  return foyer?.startsWith(`${HANDLERS}#`) ? "own" : undefined;
}
