// The least that any middleware must do to give a page a nonce.
import { NextResponse } from "next/server";

export default function middleware(request) {
  const policy = `default-src 'self'; script-src 'nonce-${btoa(crypto.randomUUID())}' 'strict-dynamic'`;
  const headers = new Headers(request.headers);
  headers.set("content-security-policy", policy);
  return NextResponse.next({
    request: { headers },
    headers: { "content-security-policy": policy },
  });
}

export const config = { matcher: ["/((?!_next/static/|api/).*)"] };
