import { MAX_ROLES } from "../accounts/users";
import type { SignInMethod } from "../methods/method";
import { cleanText } from "../protocol/claims";
import { AuthError, quote } from "../protocol/errors";
import { at } from "../protocol/json";
import type { App } from "./app";
import type { Hook, SignInEvent, VerifiedIdentity } from "./auth-config";
import type { Claimed } from "./claimed-roles";
import { describe } from "./failures";
import { hookTools } from "./hooks";

export interface Verdict {
  roles: string[];
  name: string | null;
}

/** Runs the developer's hooks and roles. Throws unless all of them agree. */
export async function runHooks(
  app: App,
  { method, claimed = { roles: [], groups: [] } }: { method: SignInMethod; claimed?: Claimed },
  identity: SignInEvent,
): Promise<Verdict> {
  const { hooks } = app.config;
  // Any customer can have their provider assert any subject or name, and `roles` may go by those.
  const roles = method.connection ? undefined : app.config.roles;
  const tools = await hookTools(app);
  const name = identity.action === "register" ? await askToRegister(app, identity) : null;
  const admitted = await consent("beforeSignIn", hooks?.beforeSignIn, identity, tools);
  const { groups } = claimed;
  const all = [
    ...claimed.roles,
    ...asList(await ask("roles", () => roles?.({ ...identity, groups }, tools))),
    ...asList(at(admitted, "roles")),
  ];
  // A role that cleaning would change is dropped: it could turn into another role.
  const clean = all.filter((role) => role && role === cleanText(role));
  const unique = [...new Set(clean)];
  if (clean.length < all.length)
    method.watch.notice("A role was dropped for being empty, padded, unprintable or too long");
  if (unique.length > MAX_ROLES)
    method.watch.notice(`Someone has over ${MAX_ROLES} roles, and the rest were dropped`);
  return { roles: unique.slice(0, MAX_ROLES), name };
}

/** Throws unless `beforeRegister` agrees. Resolves to the name that it gives the new user. */
export async function askToRegister(
  app: App,
  identity: VerifiedIdentity & { userId: string },
): Promise<string | null> {
  const hook = app.config.hooks?.beforeRegister;
  const name = at(await consent("beforeRegister", hook, identity, await hookTools(app)), "name");
  return (typeof name === "string" && cleanText(name)) || null;
}

/** Only a yes is a yes: `claims.email?.endsWith(…)` is undefined for someone with no address. */
async function consent<Event>(
  name: string,
  hook: Hook<Event, unknown> | undefined,
  ...args: Parameters<Hook<Event>>
): Promise<unknown> {
  const answer = hook ? await ask(name, () => hook(...args)) : true;
  if (answer) return answer;
  throw new AuthError("account_not_allowed", `${name} returned ${quote(answer)}`);
}

async function ask(name: string, hook: () => unknown): Promise<unknown> {
  try {
    return await hook();
  } catch (cause) {
    if (cause instanceof AuthError) throw cause;
    throw new AuthError("hook_failed", `${name}: ${describe(cause)}`, { cause });
  }
}

function asList(value: unknown): string[] {
  return [value].flat().filter((item) => typeof item === "string");
}
