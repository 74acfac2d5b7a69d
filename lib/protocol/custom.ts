import { type RawClaims, toProfile } from "./claims";
import { flag, inCode, lazy, text } from "./fields";
import { type ApiContext, apiContext } from "./oauth2/api";
import { commonOptions, defineEngine, optionError } from "./provider";
import { revokeWithLiveToken } from "./revocation";
import type {
  Authentication,
  Authorization,
  AuthorizeRequest,
  CallbackRequest,
  Strategy,
} from "./strategy";

type Verb<Request, Result> = (request: Request, api: ApiContext) => Result | Promise<Result>;
type Proof = Pick<Authentication, "tokens" | "oneTime"> & { claims: RawClaims };

const customOptions = commonOptions.extend({
  clientId: lazy(text).prefault("none"),
  canonicalIssuer: text,
  /** The provider must send `request.state` back as the `state` parameter. */
  authorize: inCode<Verb<AuthorizeRequest, Authorization>>(),
  /** Proves who this is, or throws an AuthError. */
  callback: inCode<Verb<CallbackRequest, Proof>>(),
  answersInFragment: flag.default(false),
  accountToConfirm: inCode<Strategy["accountToConfirm"]>(),
  refresh: inCode<Strategy["refresh"]>(),
  revoke: inCode<Strategy["revoke"]>(),
  endSession: inCode<Strategy["endSession"]>(),
});

/** For a protocol of your own. Its claims are checked and bounded like any other provider's. */
export const custom = defineEngine("Custom", customOptions, (options, context): Strategy => {
  const { authorize, callback, refresh, revoke, endSession } = options;
  if (!authorize || !callback)
    throw optionError(authorize ? "callback" : "authorize", "is missing");
  const api = (): Promise<ApiContext> => apiContext("token", options, context);

  return {
    authorize: async (request) => authorize(request, await api()),
    async callback(request) {
      const { claims, tokens, oneTime } = await callback(request, await api());
      return { issuer: options.canonicalIssuer, ...toProfile(claims), tokens, oneTime };
    },
    answersInFragment: options.answersInFragment,
    accountToConfirm: options.accountToConfirm,
    refresh,
    revoke:
      revoke &&
      ((tokens, subject) =>
        revokeWithLiveToken(tokens, context.now(), refresh, (live) => revoke(live, subject))),
    endSession,
  };
});
