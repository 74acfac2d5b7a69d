// An imported user whose address was never verified has only a password to show that an account is theirs.
import { findIdentity } from "../../accounts/identities";
import { ISSUERS } from "../../methods/method";
import { rethrowAbout } from "../../protocol/errors";
import type { App } from "../../runtime/app";
import type { Claim } from "../../runtime/feature";
import { addressGuesses, checkPassword, clientGuesses, usablePassword } from "./check";

export async function claimTo(app: App, email: string): Promise<Claim | undefined> {
  const userId = (await findIdentity(await app.store.open(), ISSUERS.password, email))?.userId;
  if (!userId || !(await usablePassword(app, userId))) return undefined;
  return {
    async prove(typed, client) {
      const limits = [clientGuesses(client), addressGuesses(email)];
      const { id } = await checkPassword(app, userId, typed, limits).catch(
        rethrowAbout({ email, userId }),
      );
      return { joinsUser: userId, passwordId: id };
    },
  };
}
