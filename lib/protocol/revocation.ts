import { AuthError } from "./errors";
import { EXPIRY_MARGIN_MS, type Strategy, type Tokens } from "./strategy";

/**
 * For a revocation that may go by the access token. An expired one names no grant at the provider,
 * which would leave the refresh token working, so it is refreshed first.
 */
export async function revokeWithLiveToken(
  tokens: Tokens,
  now: number,
  refresh: Strategy["refresh"],
  revoke: (tokens: Tokens) => Promise<unknown>,
): Promise<void> {
  const isLive = tokens.accessToken && now < (tokens.expiresAt ?? Infinity) - EXPIRY_MARGIN_MS;
  let latest = tokens;
  try {
    if (!isLive && tokens.refreshToken && refresh) {
      latest = await refresh(tokens, (kept) => {
        latest = kept;
      });
    }
  } catch (error) {
    // Some providers take what we have all the same. Others only answer as if they had.
    await revoke(latest).catch(() => {});
    if (error instanceof AuthError && error.code === "grant_rejected") return;
    throw error;
  }
  await revoke(latest);
}
