import { sealData, unsealData } from "iron-session";
import type * as z from "zod";

/** Each has its own key, so one kind of value can never pass as another. Never rename one. */
export type Purpose = "session" | "attempt" | "provider-tokens" | "id-token";

/** iron-session reads past stray text after the version; we take only what it writes. */
const SEAL_FORMAT = /^Fe26\.2\*[\w*-]+~2$/;

/** Encrypts and signs one kind of value. Expiry is the caller's to put inside. */
export class Sealer<T> {
  private derived?: Promise<string[]>;

  constructor(
    private readonly purpose: Purpose,
    private readonly secrets: string[],
    private readonly schema: z.ZodType<T>,
  ) {}

  async seal(value: T): Promise<string> {
    const [password = ""] = await this.passwords();
    return sealData(value, { password, ttl: 0 });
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
    if (!SEAL_FORMAT.test(sealed)) return undefined;
    for (const [index, password] of (await this.passwords()).entries()) {
      const parsed = this.schema.safeParse(
        await unsealData(sealed, { password, ttl: 0 }).catch(() => undefined),
      );
      if (parsed.success) return { value: parsed.data, isOldSecret: index > 0 };
    }
    return undefined;
  }

  private passwords(): Promise<string[]> {
    this.derived ??= Promise.all(
      this.secrets.map((secret) => derivePassword(secret, this.purpose)),
    );
    return this.derived;
  }
}

async function derivePassword(secret: string, purpose: Purpose): Promise<string> {
  const bytes = (text: string): Uint8Array<ArrayBuffer> => new TextEncoder().encode(text);
  const key = await crypto.subtle.importKey("raw", bytes(secret), "HKDF", false, ["deriveBits"]);
  const hkdf = { name: "HKDF", hash: "SHA-256", salt: bytes("foyer"), info: bytes(purpose) };
  return btoa(
    String.fromCharCode(...new Uint8Array(await crypto.subtle.deriveBits(hkdf, key, 256))),
  );
}
