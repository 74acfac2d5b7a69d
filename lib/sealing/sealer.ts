import { sealData, unsealData } from "iron-session";

/** Each has its own key, so one kind of value can never pass as another. Never rename one. */
export type Purpose =
  | "session"
  | "attempt"
  | "provider-tokens"
  | "id-token"
  | "preview-target"
  | "email-code"
  | "authenticator"
  | "pending-sign-in"
  | "shown-once"
  | "connection-secret"
  | "saml-answer"
  | "signing-key";

/** iron-session reads past stray text after the version; we take only what it writes. */
const SEAL_FORMAT = /^Fe26\.2\*[\w*-]+~2$/;

/** One way to seal, under a key of 32 bytes. `open` may throw or return anything for a bad seal. */
export type Cipher = (key: Uint8Array<ArrayBuffer>) => Promise<Keyed>;

interface Keyed {
  seal(value: unknown): Promise<string>;
  open(sealed: string): Promise<unknown>;
}

/** What an opened value must look like. A zod schema is one. */
export interface Schema<T> {
  safeParse(value: unknown): { success: true; data: T } | { success: false };
}

const iron: Cipher = async (key) => {
  const options = { password: btoa(String.fromCharCode(...key)), ttl: 0 };
  return {
    seal: (value) => sealData(value, options),
    open: async (sealed) => (SEAL_FORMAT.test(sealed) ? unsealData(sealed, options) : undefined),
  };
};

/** Encrypts and signs one kind of value. Expiry is the caller's to put inside. */
export class Sealer<T> {
  private derived?: Promise<Keyed[]>;

  constructor(
    private readonly purpose: Purpose,
    private readonly secrets: string[],
    private readonly schema: Schema<T>,
    private readonly cipher: Cipher = iron,
  ) {}

  async seal(value: T): Promise<string> {
    const [newest] = await this.keys();
    if (!newest) throw new Error("There is no secret to seal with");
    return newest.seal(value);
  }

  /** Undefined for anything that we did not seal for this purpose. */
  async open(sealed: string): Promise<T | undefined> {
    return (await this.openWithAnySecret(sealed))?.value;
  }

  /** The same value under the newest secret, or undefined if there is nothing to do. */
  async reseal(sealed: string): Promise<string | undefined> {
    const opened = await this.openWithAnySecret(sealed);
    return opened?.isOldSecret ? this.seal(opened.value) : undefined;
  }

  private async openWithAnySecret(
    sealed: string,
  ): Promise<{ value: T; isOldSecret: boolean } | undefined> {
    for (const [index, key] of (await this.keys()).entries()) {
      const parsed = this.schema.safeParse(await key.open(sealed).catch(() => undefined));
      if (parsed.success) return { value: parsed.data, isOldSecret: index > 0 };
    }
    return undefined;
  }

  private keys(): Promise<Keyed[]> {
    this.derived ??= Promise.all(
      this.secrets.map((secret) => deriveKey(secret, this.purpose).then(this.cipher)),
    );
    return this.derived;
  }
}

export async function deriveKey(
  secret: string,
  purpose: Purpose,
): Promise<Uint8Array<ArrayBuffer>> {
  const bytes = (text: string): Uint8Array<ArrayBuffer> => new TextEncoder().encode(text);
  const key = await crypto.subtle.importKey("raw", bytes(secret), "HKDF", false, ["deriveBits"]);
  const hkdf = { name: "HKDF", hash: "SHA-256", salt: bytes("foyer"), info: bytes(purpose) };
  return new Uint8Array(await crypto.subtle.deriveBits(hkdf, key, 256));
}
