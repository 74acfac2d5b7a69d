// A test: the whole round trip of a sign-in, which ends in a report and not in a session.

import { voucherOf } from "../../access/vouching";
import { findBacking } from "../../accounts/connections";
import { isAtAllowedDomain } from "../../accounts/policy";
import { requireShownTo, type SignedInActor } from "../../changes/actor";
import { paramsOf, requireOurSite, senderOf } from "../../http/requests";
import { redirect } from "../../http/responses";
import { working } from "../../methods/method";
import { cleanText } from "../../protocol/claims";
import { AuthError, quote } from "../../protocol/errors";
import { authorizationError } from "../../protocol/oauth2/authorization";
import type { App } from "../../runtime/app";
import { currentSession } from "../../runtime/current-session";
import type { PendingAttempt } from "../../session/attempt-cookies";
import { sendToProvider } from "../../sign-in/begin";
import { addressRefusal } from "../../sign-in/connection-rules";
import { spend } from "../../sign-in/one-time";
import { registeredCallbackUrl } from "../../sign-in/previews";
import type { ConnectionRow } from "../../store/schema";
import { beginStep } from "../domains/set-up";
import { ssoPath } from "../organizations/access-steps";
import { changeOrganization, requireRank } from "../organizations/change";
import { requirementsForMending } from "../organizations/records";
import { keptGroups } from "./groups";
import { type ConnectedStrategy, type Inspection, providerOf } from "./provider";
import { backingOf, findSlot } from "./records";
import type { Trial } from "./trial-result";

const MAX_SHOWN = 50;

type Findings = Omit<Trial, "at">;

export async function beginTrial(app: App, request: Request): Promise<Response> {
  requireOurSite(request, app.settings);
  const [actor, form] = [await actorIn(app, request), await paramsOf(request)];
  requireShownTo(actor.session, form.get("shownTo"));
  const { organization, connection } = await beginStep(
    actor,
    cleanText(form.get("organization") ?? ""),
    "sso",
  );
  if (!connection) throw new AuthError("nothing_pending", "the organization has no connection");
  if (Object.keys(backingOf(connection).domains).length === 0) throw new AuthError("domain_needed");

  const returnTo = `${ssoPath(organization.slug)}?tested=${app.now()}#test`;
  const attempt = { provider: connection.id, returnTo, trialBy: actor.session.user.id };
  try {
    return await sendToProvider(
      app,
      request,
      await providerOf(app, connection),
      new URLSearchParams(),
      attempt,
    );
  } catch (error) {
    await saveTrial(actor, connection, failed(error));
    return redirect(app.settings.url + returnTo);
  }
}

export async function finishTrial(
  app: App,
  request: Request,
  attempt: PendingAttempt,
  params: URLSearchParams,
): Promise<Response> {
  const [actor, db] = [await actorIn(app, request), await app.store.open()];
  if (actor.session.user.id !== attempt.trialBy) throw new AuthError("user_switched");
  if (app.now() >= attempt.expiresAt) throw new AuthError("attempt_expired");
  const organizationId = (await findBacking(db, attempt.provider))?.organizationId ?? "";
  const { connection } = await findSlot(db, organizationId);
  // The second request of a double click would find the code spent, and report that.
  const isFirst = await spend(app, { key: attempt.state, expiresAt: attempt.expiresAt });
  if (isFirst && connection?.id === attempt.provider)
    await saveTrial(
      actor,
      connection,
      await examine(app, connection, attempt, params).catch(failed),
    );
  return redirect(app.settings.url + attempt.returnTo, attempt.clear);
}

async function actorIn(app: App, { headers }: Request): Promise<SignedInActor> {
  const session = await currentSession(app, headers);
  if (!session) throw new AuthError("unauthenticated");
  return { app, session, ...senderOf(headers, app.settings) };
}

function failed(error: unknown): Findings {
  if (!(error instanceof AuthError)) throw error;
  return { problem: { code: error.exactCode, detail: error.detail }, received: [] };
}

async function examine(
  app: App,
  connection: ConnectionRow,
  { state, remembered }: PendingAttempt,
  params: URLSearchParams,
): Promise<Findings> {
  // Some providers leave the state out of an error.
  if (params.has("error") && !params.has("state")) throw authorizationError(params);
  const { id, strategy, options } = working(await providerOf(app, connection));
  const request = { params, state, remembered, redirectUri: registeredCallbackUrl(app, id) };
  const { proof, received } = await (strategy as ConnectedStrategy).inspect(request);
  const { sub: subject, email, name } = proof.claims;
  const code =
    addressRefusal(app, await voucherOf(app, await app.store.open(), id), proof.claims) ??
    (isAtAllowedDomain(email, app.config.allowedEmailDomains)
      ? undefined
      : "email_domain_not_allowed");
  const groups = keptGroups(proof.additionalClaims)?.slice(0, MAX_SHOWN).map(cleanText);
  return {
    problem: code && { code, detail: email ? `The address is ${quote(email)}.` : "" },
    person: { subject, email, name, groups },
    received: shown(received),
    lacksRefreshToken: options.recheckSeconds !== undefined && !proof.tokens?.refreshToken,
  };
}

function shown(received: Inspection["received"]): Trial["received"] {
  const textOf = (value: unknown): string =>
    [value]
      .flat()
      .map((one) => (typeof one === "string" ? one : JSON.stringify(one)))
      .join(", ");
  return Object.entries(received)
    .filter(([, value]) => value !== undefined)
    .slice(0, MAX_SHOWN)
    .map(([name, value]) => [cleanText(name), cleanText(textOf(value))]);
}

/** It says nothing of settings that were saved meanwhile. */
async function saveTrial(
  actor: SignedInActor,
  tested: ConnectionRow,
  findings: Findings,
): Promise<void> {
  await changeOrganization(actor, tested.organization_id, { isWhole: true }, (change) => {
    const { state, events, now } = change;
    requireRank(change, "owner", requirementsForMending(state.organization));
    if (state.connection?.id !== tested.id || state.connection.revision !== tested.revision) return;
    state.connection = { ...state.connection, trial: JSON.stringify({ ...findings, at: now }) };
    events.push({ kind: "connection_tested", row: state.connection });
  });
}
