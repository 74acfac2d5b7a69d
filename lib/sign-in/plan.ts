import { type Identity, verifiedEmailOf } from "../accounts/identities";
import { findTokens } from "../accounts/token-vault";
import { AuthError, concerning } from "../protocol/errors";
import type { Authentication } from "../protocol/strategy";
import type { App } from "../runtime/app";
import { bestEffort } from "../runtime/failures";
import { runHooks, type Verdict } from "../runtime/sign-in-hooks";
import type { ProviderTokenRow } from "../store/schema";
import { type Identification, identify, type VerifiedSignIn } from "./identify";
import { recordRefusal, refusalCause } from "./refusals";

interface SealedTokens {
  sealedTokens?: string;
  sealedIdToken?: string;
  /** The row whose refresh token `sealedTokens` has taken over. */
  carriedFrom?: ProviderTokenRow;
}

/** A sign-in that the policy and the hooks have agreed to. Nothing about the account has changed yet. */
export interface Plan extends Verdict, SealedTokens {
  signIn: VerifiedSignIn;
  identified: Identification;
  action: "register" | "sign_in" | "link";
  userId: string;
}

/** Decides who this is, and does all the slow work that has no place in a transaction. Throws a refusal. */
export async function planSignIn(app: App, signIn: VerifiedSignIn): Promise<Plan> {
  const identified = await identify(app, await app.store.open(), signIn);
  const { decision, claims, known, concernedUser } = identified;
  const { method, proof } = signIn;
  const judged = { ...signIn, proof: { ...proof, claims } };
  try {
    if (decision.action === "refuse")
      throw new AuthError(decision.code, refusalCause(decision.code, judged, concernedUser));
    const { action } = decision;
    const userId = decision.action === "register" ? crypto.randomUUID() : decision.userId;
    const { issuer, additionalClaims } = proof;
    const identity = { provider: method.id, issuer, claims, additionalClaims, userId, action };
    const verdict = await runHooks(app, signIn, identity);
    const sealed = await sealTokens(app, proof, known?.provider === method.id ? known : undefined);
    return { ...verdict, ...sealed, signIn, identified, action, userId };
  } catch (error) {
    if (error instanceof AuthError)
      await bestEffort(app, "recording a refusal", () =>
        recordRefusal(app, judged, identified, error.code),
      );
    throw concerning(error, { userId: concernedUser, email: verifiedEmailOf(claims) });
  }
}

async function sealTokens(
  app: App,
  { tokens, idToken }: Authentication,
  known?: Identity,
): Promise<SealedTokens> {
  // Some providers give a refresh token at the first consent only.
  let carriedFrom: ProviderTokenRow | undefined;
  if (tokens && !tokens.refreshToken && known) {
    const row = await findTokens(await app.store.open(), known.id);
    const { refreshToken, remembered } = (await app.vault.open(row?.sealed)) ?? {};
    if (refreshToken) [tokens, carriedFrom] = [{ ...tokens, refreshToken, remembered }, row];
  }
  const [sealedTokens, sealedIdToken] = await Promise.all([
    tokens && app.vault.seal(tokens),
    idToken && app.vault.sealIdToken(idToken),
  ]);
  return { sealedTokens, sealedIdToken, carriedFrom };
}
