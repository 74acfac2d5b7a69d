// A middleware tells Next what to do in the headers of its response. These read and extend them.
import { type NextRequest, NextResponse } from "next/server";

const REWRITE = "x-middleware-rewrite";

/** False for a redirect, or a response of the middleware's own, after which no route runs. */
export function leadsToRoute({ headers }: Response): boolean {
  return headers.has(REWRITE) || headers.has("x-middleware-next");
}

export function rewriteOf(answer: Response | undefined): string | undefined {
  return answer?.headers.get(REWRITE) ?? undefined;
}

/** A copy of the request's headers, as the other middleware wants the route to see them. */
export function requestHeadersAfter(request: NextRequest, answer: Response | undefined): Headers {
  const names = answer?.headers.get("x-middleware-override-headers");
  if (!answer || !names) return new Headers(request.headers);
  return new Headers(
    names
      .split(",")
      .map((name) => [name, answer.headers.get(`x-middleware-request-${name}`) ?? ""]),
  );
}

/** Goes on to the route, or to `rewrite`, with the other middleware's headers and cookies. */
export function proceed(
  answer: Response | undefined,
  headers: Headers,
  rewrite?: string,
): Response {
  const init = { headers: answer?.headers, request: { headers } };
  return rewrite ? NextResponse.rewrite(rewrite, init) : NextResponse.next(init);
}

/** Gives a response of the guard's the other middleware's headers and cookies, but not its rewrite. */
export function withHeadersOf(answer: Response | undefined, response: Response): Response {
  for (const [name, value] of answer?.headers ?? []) {
    const isFree = name === "set-cookie" || !response.headers.has(name);
    if (isFree && !name.startsWith("x-middleware-")) response.headers.append(name, value);
  }
  return response;
}
