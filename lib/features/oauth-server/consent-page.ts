// What the consent page shows.

import { notFound } from "next/navigation";
import { askToSignInAgain, requireSession } from "../../http/next-session";
import { reportRefused } from "../../http/refused-attempts";
import { type ExactCode, isExactCode } from "../../protocol/error-codes";
import { destinationOf } from "../../protocol/redirect-uris";
import { currentApp } from "../../runtime/current-app";
import { isRecent, type Session } from "../../runtime/current-session";
import type { TokenClient } from "../api-tokens/records";
import { covers } from "../api-tokens/resources";
import { descriptionsOf } from "../api-tokens/scopes";
import { listMemberships, type OwnOrganization } from "../organizations/records";
import { handleIn, NO_ORGANIZATION, requireRequest } from "./opening";
import { type Handle, pageOf } from "./requests";

type Query = Record<string, string | undefined>;

export interface Question {
  client: TokenClient;
  /** The app's own host. */
  site: string;
  /** The descriptions of the scopes, besides the one that every token has. */
  scopes: string[];
  /** The host that the tokens are for, if that is not this app. */
  backend?: string;
  /** Where the code would go. Absent for a device. */
  destination?: { host: string; isOnDevice: boolean };
  /** For a device: the code to compare. */
  userCode?: string;
  organizations: OwnOrganization[];
  /** An organization's id, "none", or empty while there are several to choose from. */
  organization: string;
  /** Who is signed in. */
  account: string;
  /** For both forms. */
  fields: Record<string, string>;
  /** This page, to come back to with another account. */
  here: string;
  error?: ExactCode;
}

export type ConsentPage =
  | ({ step: "question" } & Question)
  | { step: "allowed" | "denied"; client: TokenClient }
  | { step: "closed"; error: ExactCode }
  | { step: "code"; typed: string; error?: ExactCode };

/** Whatever a session needs comes first, and leads back here. */
async function requireOwnSession(): Promise<Session> {
  const session = await requireSession();
  if (!currentApp().settings.oauthServer) notFound();
  return session.impersonator ? askToSignInAgain(session) : session;
}

export async function consentPage(query: Query): Promise<ConsentPage> {
  return pageFor(await requireOwnSession(), handleIn({ request: query.request }), query);
}

/** It asks for the user code, and then shows the same question. */
export async function devicePage(query: Query): Promise<ConsentPage> {
  const session = await requireOwnSession();
  const handle = handleIn({ user_code: query.user_code });
  if (!("user_code" in handle)) return { step: "code", typed: "" };
  const page = await pageFor(session, handle, query);
  return page.step === "closed" ? { ...page, step: "code", typed: handle.user_code } : page;
}

async function pageFor(session: Session, handle: Handle, query: Query): Promise<ConsentPage> {
  const app = currentApp();
  const found = await requireRequest(app, session, handle).catch((error: unknown) =>
    reportRefused(app, "access", "consent page refused", error),
  );
  if (typeof found === "string") return { step: "closed", error: found };
  const { client, scopes, resource, callback } = found.asked;
  if (found.status === "allowed" && app.now() >= found.expires_at)
    return { step: "closed", error: "app_request_expired" };
  if (found.status !== "open")
    return { step: found.status === "denied" ? "denied" : "allowed", client };
  // A grant outlasts the session, so it takes what a personal token does.
  if (!isRecent(app, session)) return askToSignInAgain(session);

  const { id, email, name } = session.user;
  const organizations = app.settings.organizations
    ? await listMemberships(await app.store.open(), id)
    : [];
  const ids = organizations.map((one) => one.id);
  const chosen = [...ids, NO_ORGANIZATION].find((one) => one === query.organization);

  return {
    step: "question",
    client,
    site: new URL(app.settings.url).host,
    scopes: descriptionsOf(app.config, scopes),
    backend: covers(app.settings.url, resource) ? undefined : new URL(resource).host,
    destination: callback && destinationOf(callback.redirectUri),
    userCode: "user_code" in handle ? handle.user_code : undefined,
    organizations,
    organization: chosen ?? (ids.length > 1 ? "" : (ids[0] ?? NO_ORGANIZATION)),
    account: email ?? name ?? id,
    fields: handle,
    here: pageOf(handle),
    error: isExactCode(query.error) ? query.error : undefined,
  };
}
