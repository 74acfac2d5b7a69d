import { isBetterAuth, type Server } from "./contenders";
import { type Call, check, type Reply, send, type Task } from "./load";

export const ME = "/api/me";
export const PAGE = "/small";
const LIKE_FOYERS_COOKIES = `session=${"x".repeat(320)}; last-provider=bench`;

export interface Visitor {
  user: number;
  cookie: string;
}

type Send = (path: string, call?: Call) => Promise<Reply>;
/** Returns the redirect to the provider. */
type Begin = () => Promise<Reply>;

function hasSignIn({ app }: Server): boolean {
  return app === "foyer" || app === "authjs" || isBetterAuth(app);
}

/** A route handler written in each library's own way, as the peers' /api/me already is. */
export function ownHandlerOf({ app }: Server): string {
  return app === "foyer" ? "/api/own" : ME;
}

/** Loads a path, and insists on seeing this visitor's own address in it. */
export async function visit(
  server: Server,
  path: string,
  { user, cookie }: Visitor,
): Promise<void> {
  const reply = await send(server.origin, path, { headers: { cookie } });
  const email = `user-${hasSignIn(server) ? user : 0}@example.com`;
  check(reply.status === 200 && reply.body.includes(email), `${server.app} ${path}`, reply);
}

/** Signs some in. Of the servers with no sign-in, one gets a cookie as large as Foyer's to ignore. */
export async function visitorsOf(server: Server, count: number): Promise<Visitor[]> {
  if (!hasSignIn(server))
    return [{ user: 0, cookie: server.app === "secured" ? LIKE_FOYERS_COOKIES : "" }];
  const signIn = await signingIn(server);
  return Promise.all(Array.from({ length: count }, (_, user) => signIn(user)));
}

/** The visitors take turns. First proves that the path is closed to a stranger. */
export async function visiting(server: Server, path: string, visitors: Visitor[]): Promise<Task> {
  const reply = await send(server.origin, path);
  const isClosed = [303, 307, 401].includes(reply.status);
  check(isClosed === hasSignIn(server), `${server.app} ${path} with no cookie`, reply);
  return (turn) => visit(server, path, visitors[turn % visitors.length] as Visitor);
}

/** The request that each library's own sign-in button makes. */
async function beginning(
  { app, origin }: Pick<Server, "app" | "origin">,
  toApp: Send,
): Promise<Begin> {
  const post = (path: string, body: object, cookie = ""): Promise<Reply> =>
    toApp(path, {
      method: "POST",
      headers: { origin, cookie, "content-type": "application/json" },
      body: JSON.stringify(body),
    });

  if (app === "authjs") {
    // Fetched once and not timed, since a server action can do without it.
    const { body, cookies } = await toApp("/api/auth/csrf");
    const form = { ...JSON.parse(body), callbackUrl: PAGE };
    return () => post("/api/auth/signin/bench", form, cookies.join("; "));
  }
  if (isBetterAuth(app)) {
    return () => post("/api/auth/sign-in/social", { provider: "bench", callbackURL: PAGE });
  }
  return () => toApp(`/api/auth/login/bench?returnTo=${PAGE}`);
}

/** A whole sign-in from a new browser: the app, the provider, and the app's callback. */
export async function signingIn(
  server: Pick<Server, "app" | "origin" | "issuer">,
  toApp: Send = (path, call) => send(server.origin, path, call),
): Promise<(user: number) => Promise<Visitor>> {
  const begin = await beginning(server, toApp);
  const pathOf = ({ location }: Reply): string => location.replace(/^http:\/\/[^/]+/, "");

  return async (user) => {
    const begun = await begin();
    check(begun.location.startsWith(`${server.issuer}/authorize?`), `${server.app} login`, begun);
    const granted = await send(server.issuer, `${pathOf(begun)}&user=${user}`);
    const ended = await toApp(pathOf(granted), { headers: { cookie: begun.cookies.join("; ") } });
    const cookie = ended.cookies.join("; ");
    check(
      pathOf(ended) === PAGE && /\.session([-_]token)?=/.test(cookie),
      `${server.app} callback`,
      ended,
    );
    return { user, cookie };
  };
}
