// The entry point for app/api: each route's handler, with its checks and limits in place.

import type { Settings } from "../config/settings";
import { formRoute } from "../http/forms/route";
import * as impersonation from "../http/impersonation-notice";
import { refusal } from "../http/responses";
import {
  featureFlow,
  idRoute,
  methodFlow,
  type ProviderRouteContext,
  providerRoute,
  rateLimited,
  route,
  signedIn,
  tracedAsSignIn,
} from "../http/route";
import * as status from "../http/status";
import * as account from "../my-account/view-account";
import { enterSecondFactor } from "../second-factor/challenge";
import { beginByEmail, beginByIssuer, beginLink, beginSignIn } from "../sign-in/begin";
import { finishSignIn } from "../sign-in/callback";
import * as signOut from "../sign-in/sign-out";

export const login = providerRoute(rateLimited("begin", beginSignIn));
export const loginByEmail = route(beginByEmail);
export const initiate = route(beginByIssuer);
export const link = providerRoute(formRoute(rateLimited("begin", beginLink)));
export const callback = idRoute(tracedAsSignIn(rateLimited("finish", finishSignIn)));

const email = methodFlow("email", () => import("../features/email/sign-in"));
const password = methodFlow("password", () => import("../features/passwords/sign-in"));
const ceremony = methodFlow("passkey", () => import("../features/passkeys/ceremonies"));
const signals = methodFlow("passkey", () => import("../features/passkeys/signals"));

export const sendEmailCode = route(formRoute(rateLimited("begin", email("sendCode"))));
export const enterEmailCode = route(tracedAsSignIn(rateLimited("finish", email("enterCode"))));
export const followEmailLink = route(tracedAsSignIn(rateLimited("finish", email("followLink"))));
export const mangledEmailLink = route(email("mendLink"));
export const passwordSignIn = route(
  tracedAsSignIn(rateLimited("begin", password("signInWithPassword"))),
);
export const secondFactor = route(tracedAsSignIn(rateLimited("finish", enterSecondFactor)));
export const passkeyOptions = route(formRoute(rateLimited("begin", ceremony("beginCeremony"))));
export const verifyPasskey = route(
  formRoute(tracedAsSignIn(rateLimited("finish", ceremony("finishCeremony")))),
);
export const passkeySignals = route(rateLimited("begin", signals("passkeySignals")));

const hasSso = ({ sso }: Settings): boolean => sso;

export const testConnection = route(
  formRoute(featureFlow(hasSso, async () => (await import("../features/sso/trial")).beginTrial)),
);
export const saml = route(
  rateLimited(
    "saml",
    featureFlow(hasSso, async () => (await import("../features/sso/saml/routes")).samlRoute),
  ),
);

export const logout = route<ProviderRouteContext>(signOut.signOut);
export const logoutFromAny = route((app, request) => signOut.signOut(app, request));
export const backChannelLogout = providerRoute(signOut.backChannelLogout);
export const frontChannelLogout = providerRoute(signOut.frontChannelLogout);

const impersonating = (): Promise<typeof import("../admin/impersonation")> =>
  import("../admin/impersonation");

export const impersonate = route(
  formRoute(async (app, request) => (await impersonating()).impersonate(app, request)),
);
export const stopImpersonating = route(async (app, request) =>
  (await impersonating()).stopImpersonating(app, request),
);
export const impersonationState = route(impersonation.noticeForScripts);

// Not a `featureFlow`, whose refusal no SCIM client could read.
export const scim = route(async (app, request) =>
  app.settings.scim
    ? (await import("../features/scim/serve")).serve(app, request)
    : (await import("../features/scim/responses")).turnedOff(),
);

const hasOAuthServer = ({ oauthServer }: Settings): boolean => oauthServer;
export const oauth = route(
  featureFlow(hasOAuthServer, async () => (await import("../features/oauth-server/serve")).serve),
);
const metadata = (): Promise<typeof import("../features/oauth-server/metadata")> =>
  import("../features/oauth-server/metadata");
export const serverMetadata = route(
  featureFlow(hasOAuthServer, async () => (await metadata()).serverMetadata),
);
export const openIdMetadata = route(
  featureFlow(hasOAuthServer, async () => (await metadata()).openIdMetadata),
);
export const resourceMetadata = route(
  featureFlow(hasOAuthServer, async () => (await metadata()).resourceMetadata),
);
export const keySet = route(
  featureFlow(
    hasOAuthServer,
    async () => (await import("../features/backend-jwts/key-set")).keySet,
  ),
);

export const me = route(signedIn(account.me));
export const sessionState = route(account.sessionState);
export const downloadAccount = route(signedIn(account.downloadAccount));

export const health = route(status.health);
// The settings page polls this, and a tab left open must not keep its session alive.
export const providerStatus = route(signedIn(status.providerStatus, { countsAsUse: false }));

/** Where `requireUser()` sends a handler's caller while the store is down: it cannot throw a 503. */
export const unavailable = (): Response => refusal("store_unavailable");
