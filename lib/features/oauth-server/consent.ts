// A user's answer. It is posted to a route, since a server action's outcome is stored, and this one has the code.

import type { AccountEdit } from "../../changes/account";
import { requireShownTo, type SignedInActor } from "../../changes/actor";
import { editAccount } from "../../changes/change-account";
import { type Transaction, transact } from "../../changes/transaction";
import { reportRefused } from "../../http/refused-attempts";
import { paramsOf, requireOurSite, senderOf } from "../../http/requests";
import { redirect } from "../../http/responses";
import { cleanText } from "../../protocol/claims";
import { digestOf } from "../../protocol/digest";
import { AuthError } from "../../protocol/errors";
import { randomToken } from "../../protocol/random";
import type { App } from "../../runtime/app";
import { currentSession, requireRecent, type Session } from "../../runtime/current-session";
import { shownOnce } from "../../runtime/shown-once";
import { currentGeneration } from "../../session/generations";
import { pathWith } from "../../session/return-to";
import type { OAuthRequestRow } from "../../store/oauth-rows";
import { provenRow } from "../api-tokens/manage";
import { listConnectedApps } from "../api-tokens/records";
import { findMembership } from "../organizations/records";
import { keepClient } from "./clients";
import { OAuthError } from "./errors";
import { CODE_MS, MAX_GRANTS_PER_USER } from "./limits";
import { handleIn, NO_ORGANIZATION, requireRequest } from "./opening";
import {
  amendRequest,
  callbackWith,
  findRequest,
  type Handle,
  type OAuthRequest,
  pageOf,
} from "./requests";

/** These are no refusals of the answer. The page leads to what is lacking, or says why it is closed. */
const LEFT_TO_THE_PAGE = ["unauthenticated", "app_request_expired", "nothing_pending"];

export async function answer(app: App, request: Request): Promise<Response> {
  requireOurSite(request, app.settings);
  const form = Object.fromEntries(await paramsOf(request));
  const handle = handleIn(form);
  const organization = cleanText(form.organization ?? "");
  const leadTo = (path: string): Response => redirect(app.settings.url + path);
  const toPage = (query = {}): Response => leadTo(pageOf(handle, query));

  const session = await currentSession(app, request.headers);
  if (!session || app.config.onboarding?.isDone(session.user) === false)
    return toPage({ organization });
  const actor = { app, session, ...senderOf(request.headers, app.settings) };
  try {
    requireShownTo(session, form.shownTo);
    const choice = form.answer === "allow" ? { organization } : undefined;
    const target = await settle(actor, handle, choice);
    return target ? redirect(target) : toPage();
  } catch (thrown) {
    const error = await reportRefused(app, "change", "consent refused", thrown);
    const returnTo = pageOf(handle, { organization });
    if (error === "reauthentication_required")
      return leadTo(pathWith("/login", { error, returnTo }));
    const own =
      error === "requirement_unmet" &&
      (await findMembership(await app.store.open(), session.user.id, "id", organization));
    if (own) return leadTo(pathWith(`/org/access/${own.slug}`, { returnTo }));
    return toPage({ organization, error: LEFT_TO_THE_PAGE.includes(error) ? undefined : error });
  }
}

/** With no `choice`, it is denied. Resolves to the client's URL, if the browser is to go there. */
async function settle(
  actor: SignedInActor,
  handle: Handle,
  choice?: { organization: string },
): Promise<string | undefined> {
  const { app, session } = actor;
  const opened = await requireRequest(app, session, handle);
  // A second click has to arrive at the same code, though only its hash is kept.
  const code = (await shownOnce(actor, "authorization code", opened.id)).bytes.toString(
    "hex",
    0,
    20,
  );

  const settled = await transact(actor, [], async (transaction) => {
    const found = await findRequest(transaction.db, handle);
    if (found?.status !== "open") return found;
    if (!found.asked.callback && found.user_id !== session.user.id)
      throw new AuthError("user_code_taken");
    const changes = {
      user_id: session.user.id,
      ...(choice
        ? await allow(transaction, session, found, choice.organization, code)
        : { status: "denied" as const }),
    };
    if (!(await amendRequest(transaction.db, found, changes)))
      throw new AuthError("app_request_expired");
    return { ...found, ...changes };
  });

  const callback = settled?.user_id === session.user.id && settled.asked.callback;
  if (!callback) return undefined;
  if (settled.status === "denied" && !choice)
    return callbackWith(
      app,
      callback,
      new OAuthError("access_denied", "The user has denied the request.").fields,
    );
  // Once it is redeemed, a client that got the code again would end its own grant.
  const isUsable =
    settled.status === "allowed" &&
    settled.code_hash === digestOf(code) &&
    app.now() < settled.expires_at;
  return choice && isUsable ? callbackWith(app, callback, { code }) : undefined;
}

/** The grant is made now, so that whatever ends a token ends its code too. It lasts only as long, until that is redeemed. */
async function allow(
  transaction: Transaction,
  session: Session,
  { asked, code_hash }: OAuthRequest,
  organization: string,
  code: string,
): Promise<Pick<OAuthRequestRow, "status" | "grant_id" | "code_hash" | "expires_at">> {
  const { db } = transaction;
  const { app } = transaction.actor;
  requireRecent(app, session);
  const organizationId = organization === NO_ORGANIZATION ? "" : organization;
  const generation = await currentGeneration(db, "token");
  const id = crypto.randomUUID();
  const expires_at = app.now() + CODE_MS;
  const { name, ...client } = asked.client;

  const edit: AccountEdit = (change) => {
    const { state, events } = change;
    if (!organization && app.settings.organizations && state.memberships.length > 0)
      throw new AuthError("organization_unchosen");
    const proven = provenRow(change, organizationId);
    if (listConnectedApps(app, state).length >= MAX_GRANTS_PER_USER)
      throw new AuthError("too_many_apps");
    const row = {
      ...proven,
      id,
      // Its first refresh token replaces this.
      hash: digestOf(randomToken()),
      generation,
      name,
      client: JSON.stringify(client),
      scopes: JSON.stringify(asked.scopes),
      resource: asked.resource,
      expires_at,
    };
    events.push({ kind: "app_connected", row, client: asked.client });
  };
  // Its organization must not be deleted in between.
  await editAccount(transaction, session.user.id, edit, organizationId ? "all" : "usual");
  await keepClient(db, client.id, app.now());
  return { status: "allowed", grant_id: id, code_hash: code_hash ?? digestOf(code), expires_at };
}
