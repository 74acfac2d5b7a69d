// What the login page offers beside the providers.
import { findUser, ownFirst } from "../accounts/users";
import { type BotCheckWidget, widgetOf } from "../features/bot-check/widget";
import { findPassword } from "../features/passwords/records";
import { isWorking } from "../methods/method";
import { methodOfKind } from "../methods/methods";
import type { ProviderState } from "../protocol/watch/provider-watch";
import type { App } from "../runtime/app";
import { type Confirming, confirmingIdentities } from "../sign-in/login-choices";

export interface OtherMethods {
  /** The state of the mail server, if a code can be asked for. */
  email?: ProviderState;
  /** Those at which a user who is confirming can get one, the account's own first. */
  addresses: string[];
  hasPasskeys: boolean;
  hasPasswords?: boolean;
  /** An address may lead to a provider that has no button. */
  hasUnlisted?: boolean;
  /** It may lead to a connection, which rules no code out. A form asks for one with the field "direct". */
  hasConnections?: boolean;
  /** The check that the form for a code or a password has to pass. */
  botCheck?: BotCheckWidget;
}

export async function otherMethods(app: App, confirming?: Confirming): Promise<OtherMethods> {
  const own = confirming ? await confirmingIdentities(app, confirming) : undefined;
  const [email, passkeys, passwords] = [
    methodOfKind(app, "email"),
    methodOfKind(app, "passkey"),
    methodOfKind(app, "password"),
  ];
  const subjectsAt = (method?: { id: string }): string[] | undefined =>
    own?.filter(({ provider }) => provider === method?.id).map(({ subject }) => subject);
  const userId = typeof confirming === "string" ? confirming : confirming?.userId;
  const hasPasswords =
    isWorking(passwords) &&
    (userId === undefined || (await findPassword(await app.store.open(), userId)) !== undefined);
  const addresses = [
    ...(subjectsAt(email) ?? []),
    ...((hasPasswords && subjectsAt(passwords)) || []),
  ];
  const user = userId === undefined ? undefined : await findUser(await app.store.open(), userId);
  const hasConnections = !confirming && app.connections !== undefined;
  return {
    hasPasswords,
    hasConnections,
    hasUnlisted:
      hasConnections ||
      [...app.providers.values()].some((one) => one.isHidden && one.domains.length > 0),
    botCheck: isWorking(email) && !confirming ? widgetOf(app.settings) : undefined,
    email: isWorking(email) && (!own || addresses.length > 0) ? email.state() : undefined,
    addresses: [...new Set(addresses)].sort(ownFirst(user?.email)),
    hasPasskeys: isWorking(passkeys) && subjectsAt(passkeys)?.length !== 0,
  };
}
