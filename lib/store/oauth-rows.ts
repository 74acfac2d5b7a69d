// The rows of the OAuth server. A grant itself is a row of foyer_api_tokens.

/** An access token, and the refresh token that was issued with it. */
export interface OAuthTokenRow {
  hash: string;
  grant_id: string;
  /** Counts a grant's refreshes. */
  serial: number;
  refresh_hash: string | null;
  /** These two are the grant's, or narrower. */
  scopes: string;
  resource: string;
  /** Of the access token. The refresh token lasts as long as its grant. */
  expires_at: number;
  /** When the refresh token was used. The next pair follows from that token and `salt`. */
  spent_at: number | null;
  salt: string | null;
}

/** A client that has registered, or a copy of a client's metadata document or key set. */
export interface OAuthClientRow {
  id: string;
  metadata: string;
  secret_hash: string | null;
  /** Only for a copy. */
  fresh_until: number | null;
  keep_until: number;
}

/** What a client has asked a user for. */
export interface OAuthRequestRow {
  /** The hash of the handle in the consent page's URL, or of a device's user code. */
  id: string;
  /** Of the authorization code, or the device code. */
  code_hash: string | null;
  asked: string;
  status: "open" | "allowed" | "denied" | "redeemed";
  /** Who has answered or, for a device, has opened it. */
  user_id: string | null;
  session_id: string | null;
  grant_id: string | null;
  polled_at: number | null;
  expires_at: number;
}
