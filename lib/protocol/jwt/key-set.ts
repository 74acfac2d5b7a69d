import type { JWK } from "jose";
import * as z from "zod";
import { invalidResponse } from "../errors";

const MAX_KEYS = 100;

const signingKey = z.looseObject({
  kty: z.enum(["RSA", "EC", "OKP", "AKP"]),
  use: z.literal("sig").optional(),
  key_ops: z
    .array(z.string())
    .refine((ops) => ops.includes("verify"))
    // WebCrypto refuses a public key that lists any other operation.
    .transform(() => ["verify"])
    .optional(),
  kid: z.string().optional(),
  alg: z.string().optional(),
  crv: z.string().optional(),
  // A key whose private half is published proves nothing.
  d: z.undefined().optional(),
});

/** The signing keys in a JWK set. One unusable key does not spoil the rest. */
export const keySet = z
  .object({ keys: z.array(z.unknown()).max(MAX_KEYS, `has more than ${MAX_KEYS} keys`) })
  .transform(({ keys }): JWK[] => keys.flatMap((key) => signingKey.safeParse(key).data ?? []))
  .refine((keys) => keys.some((key) => key.n ?? key.x ?? key.pub), "has no signing key");

export function parseKeySet(document: unknown): JWK[] {
  const parsed = keySet.safeParse(document);
  if (parsed.success) return parsed.data;
  throw invalidResponse(`the key set is unusable (${parsed.error.issues[0]?.message})`);
}
