import { cleanText } from "../protocol/claims";
import { AuthError } from "../protocol/errors";
import { at } from "../protocol/json";
import type { Arrival, AuthConfig } from "./auth-config";
import { describe } from "./failures";

const MAX_ROLES = 200;

export interface Verdict {
  roles: string[];
  name: string | null;
}

/** Runs the owner's hooks and roles. Throws unless all of them agree. */
export async function consultOwner(
  { hooks, roles }: AuthConfig,
  arrival: Arrival & { userId: string; action: "register" | "sign_in" | "link" },
  rolesClaim?: string,
): Promise<Verdict> {
  const registered =
    arrival.action === "register"
      ? await ask("beforeRegister", () => hooks?.beforeRegister?.(arrival))
      : undefined;
  const admitted = await ask("beforeSignIn", () => hooks?.beforeSignIn?.(arrival));
  const groups = asList(arrival.additionalClaims.groups);
  const all = [
    ...asList(rolesClaim && at(arrival.additionalClaims, rolesClaim)),
    ...asList(await ask("roles", () => roles?.({ ...arrival, groups }))),
    ...asList(at(admitted, "roles")),
  ];
  const name = at(registered, "name");
  return {
    // A role that cleaning would change is dropped: it could turn into another role.
    roles: [...new Set(all)].filter((role) => role && role === cleanText(role)).slice(0, MAX_ROLES),
    name: (typeof name === "string" && cleanText(name)) || null,
  };
}

async function ask(name: string, hook: () => unknown): Promise<unknown> {
  let answer: unknown;
  try {
    answer = await hook();
  } catch (cause) {
    throw cause instanceof AuthError
      ? cause
      : new AuthError("hook_failed", `${name}: ${describe(cause)}`, { cause });
  }
  if (answer === false) throw new AuthError("account_not_allowed", `${name} returned false`);
  return answer;
}

function asList(value: unknown): string[] {
  return [value].flat().filter((item) => typeof item === "string");
}
