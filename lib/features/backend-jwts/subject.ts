// Whom a JWT speaks of. All of it comes from a check that Foyer has made in this request.
import type { User } from "../../accounts/users";
import { requireSession } from "../../http/next-session";
import { admittedSession } from "../../http/with-user";
import type { Organization } from "../../runtime/auth-config";
import { requestBeingServed } from "../../session/next-internals";
import { currentCall, type TokenCall } from "../api-tokens/current-call";
import type { TokenCaller } from "../api-tokens/verify";
import { type Insider, requireChecked } from "../organizations/checked";
import { heldRoles } from "../organizations/roles";

export interface Subject extends Partial<Pick<TokenCaller, "token" | "client" | "roles">> {
  user: User;
  organization?: Pick<Organization, "id" | "slug">;
  /** Of a caller's token. */
  expiresAt?: number;
}

export async function findSubject(given?: Insider): Promise<Subject> {
  const call = currentCall();
  if (call === "outside")
    throw new Error("In a token's request, call signJwt() within the handler that withToken wraps");
  if (call) return subjectOfCall(call, given);
  if (given !== undefined) return subjectOfMembership(given);
  return { user: (admittedSession() ?? (await requireSession())).user };
}

function subjectOfCall({ caller, expiresAt }: TokenCall, given: Insider = caller): Subject {
  if (given?.user === caller.user && given.organization === caller.organization)
    return { ...caller, expiresAt };
  throw new Error(
    "Within withToken, signJwt() signs only for the token's caller. requireMember() and requireUser() read the cookie instead",
  );
}

function subjectOfMembership(given: Insider): Subject {
  const { user, session, request, row } = requireChecked(given, "signJwt");
  // One that has been kept says nothing of whether they are still a member, or signed in.
  if (!session || request !== requestBeingServed())
    throw new Error("signJwt() was given a membership or a caller from another request");
  return { user, organization: { id: row.id, slug: row.slug }, roles: heldRoles(row) };
}
