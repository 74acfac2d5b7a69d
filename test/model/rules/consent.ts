// Who may answer a client's request, and what Allow makes.

import { LIFETIMES } from "../world/settings";
import { provenBy } from "./grants";
import { isLive, type Model, type Organization, refuseIf, type Session } from "./model";
import { keepClient } from "./oauth-grants";
import type { OAuthRequest } from "./oauth-model";

export const isGone = ({ isForgotten, account }: OAuthRequest) => isForgotten || account?.isDeleted;

export const isOpen = (model: Model, request: OAuthRequest) =>
  !request.answer && !isGone(request) && model.now < request.expiresAt;

/** Whoever has answered it may still see what became of it. Opening a device's keeps others out. */
export function openRequest(model: Model, session: Session, request: OAuthRequest) {
  const { isDevice, answer, account, openedIn } = request;
  const isOwn = account === session.account;
  if (answer && isOwn && !isGone(request)) return;
  if (!isDevice) return refuseIf(!isOpen(model, request), "app_request_expired");

  refuseIf(isGone(request) || model.now > request.expiresAt, "user_code_wrong");
  const isHeld = openedIn && isLive(openedIn.session) && openedIn.session.id === openedIn.id;
  refuseIf(answer || (isHeld && !isOwn), "user_code_taken");
  if (account && !isOwn) model.met.add("a device's request passes to another user");
  Object.assign(request, { account: session.account, openedIn: { session, id: session.id } });
}

/** Its page no longer says that it is allowed, once the code has run out unused. */
export function requireUnlapsed(model: Model, { grant, expiresAt }: OAuthRequest) {
  refuseIf(grant?.pairs.length === 0 && model.now > expiresAt, "code_lapsed");
}

export function allow(
  model: Model,
  session: Session,
  request: OAuthRequest,
  organization?: Organization,
) {
  const expiresAt = model.now + LIFETIMES.code;
  const [{ client }, proven] = [request, provenBy(model, session, organization)];
  const name = `the grant of ${request.name}`;
  const grant = { ...proven, name, expiresAt, client, request, pairs: [] };
  model.tokens.push(grant);
  keepClient(model, client);
  Object.assign(request, { answer: "allow", account: session.account, grant, expiresAt });
}

export function forgetOldRequests({ requests, now }: Model) {
  for (const request of requests)
    if (now > request.expiresAt + LIFETIMES.pastRequest) request.isForgotten = true;
}
