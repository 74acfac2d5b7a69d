export interface Certificate {
  base64: string;
  /** SHA-256, in hex with colons. */
  fingerprint: string;
  /** Only to warn by: a pinned key is trusted past this time. */
  expiresAt: number;
}

/** Plain JSON, so that it can be stored. */
export interface IdentityProvider {
  /** Any text. It need not be a URL. */
  entityId: string;
  signOnUrl: string;
  binding: "redirect" | "post";
  /** For the redirect binding. */
  signOutUrl?: string;
  certificates: Certificate[];
  wantsSignedRequests: boolean;
}

export interface ServiceProvider {
  entityId: string;
  acsUrl: string;
  signOutUrl: string;
}

/** What a provider needs to find its own session again. */
export interface ProviderSession {
  nameId?: string;
  nameIdFormat?: string;
  nameQualifier?: string;
  spNameQualifier?: string;
  sessionIndex?: string;
}

export interface Assertion extends ProviderSession {
  id: string;
  /** Only if a signature covers it. Without it, the assertion is unsolicited. */
  inResponseTo?: string;
  /** It is refused from this time on, so its id must be remembered until then. */
  expiresAt: number;
  attributes: Record<string, string[]>;
}
