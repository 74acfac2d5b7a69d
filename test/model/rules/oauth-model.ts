// What the model remembers of OAuth. A grant is one of its tokens, and so follows all their rules.
import { DECLARED_CLIENT } from "../world/settings";
import { type Account, isLive, type Model, refuseIf, type Session, type Token } from "./model";

export interface Client {
  id: string;
  name: string;
  secret?: string;
  /** It lists the grant type for that. */
  refreshes: boolean;
  /** For one that has registered: until when the cleanup leaves it. */
  keptUntil?: number;
  isForgotten?: boolean;
}

export interface OAuthRequest {
  name: string;
  client: Client;
  isDevice: boolean;
  scopes: string[];
  refreshes: boolean;
  /** What names it to the consent page. */
  handle: Record<string, string>;
  /** A device has it from the start, and another client once it is allowed. */
  code?: string;
  /** What has to come with an authorization code. */
  proof?: object;
  expiresAt: number;
  answer?: "allow" | "deny";
  /** Who has answered or, for a device, has opened it. */
  account?: Account;
  /** The session in which a device's was opened, and the id that it had then. */
  openedIn?: { session: Session; id: string };
  grant?: OAuthGrant;
  isForgotten?: boolean;
}

export interface Pair {
  access: string;
  refresh?: string;
  scopes: string[];
  /** Of the access token. */
  expiresAt: number;
  spentAt?: number;
}

export interface OAuthGrant extends Token {
  client: Client;
  request: OAuthRequest;
  /** The oldest first, and none until its code is redeemed. */
  pairs: Pair[];
}

export const isGrant = (token: Token): token is OAuthGrant => "client" in token;

export const grantsOf = ({ tokens }: Model) => tokens.filter(isGrant);

/** The live ones. */
export const personalTokens = ({ tokens }: Model) =>
  tokens.filter((one) => isLive(one) && !isGrant(one));

/** False for a grant that has only a code yet. */
export const canBeShown = (token: Token) => !isGrant(token) || token.pairs.length > 0;

/** What lists and announcements call it. */
export const titleOf = (token: Token) => (isGrant(token) ? token.client.name : token.name);

export const hasOAuth = ({ settings }: Model) => settings.oauthServer && settings.apiTokens;

export const isWithdrawn = ({ settings }: Model, client: Client) =>
  client === DECLARED_CLIENT && !settings.declaresClient;

export function requireClient(model: Model, client: Client) {
  refuseIf(!hasOAuth(model), "feature_off");
  refuseIf(client.isForgotten || isWithdrawn(model, client), "OAuth invalid_client");
}
