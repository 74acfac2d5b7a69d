import { getSessionCookie } from "better-auth/cookies";
import { NextResponse } from "next/server";

export function proxy(request) {
  return getSessionCookie(request)
    ? NextResponse.next()
    : NextResponse.redirect(new URL("/login", request.url));
}

export const config = { matcher: ["/small"] };
