"use client";

// The entry point for client components. What it says is for display: only the server can check a session.
import { type ComponentProps, type ReactNode, useSyncExternalStore } from "react";
import type { User } from "../accounts/users";

export type UserState =
  | { status: "signed_in"; user: User }
  | { status: "loading" | "signed_out" | "unavailable"; user: null };

const BASE_PATH = process.env.FOYER_BASE_PATH ?? "";
const LOADING: UserState = { status: "loading", user: null };
/** The page may have been away while another tab signed in or out. */
const RETURNS = ["focus", "pageshow"];

const listeners = new Set<() => void>();
let state: UserState = LOADING;
let latestRequest = 0;

/** Asks the server again, as after a change to the user. */
export async function refreshUser(): Promise<void> {
  const request = ++latestRequest;
  const response = await fetch(`${BASE_PATH}/api/auth/session`).catch(() => undefined);
  const body: { user: User | null } | undefined = response?.ok
    ? await response.json().catch(() => undefined)
    : undefined;
  // An outage signs nobody out, so what is known stays.
  if (request !== latestRequest || (!body && state !== LOADING)) return;
  state = body?.user
    ? { status: "signed_in", user: body.user }
    : { status: body ? "signed_out" : "unavailable", user: null };
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void): () => void {
  if (listeners.size === 0) {
    for (const event of RETURNS) addEventListener(event, refreshUser);
    void refreshUser();
  }
  listeners.add(listener);
  return () => {
    listeners.delete(listener);
    if (listeners.size === 0) for (const event of RETURNS) removeEventListener(event, refreshUser);
  };
}

/** Who is signed in. It works on a static page, needs no provider, and all its callers share one request. */
export function useUser(): UserState {
  return useSyncExternalStore(
    subscribe,
    () => state,
    () => LOADING,
  );
}

/** A plain form, so it works with scripts off too. It takes a button's props, and its label as children. */
export function SignOutButton(props: ComponentProps<"button">): ReactNode {
  return (
    <form method="post" action={`${BASE_PATH}/api/auth/logout`} style={{ display: "contents" }}>
      <button {...props} type="submit" />
    </form>
  );
}
