import { createHash, randomBytes, sign } from "node:crypto";
import { isoCBOR } from "@simplewebauthn/server/helpers";
import { newKeyPair } from "./key-pair";

const [PRESENT, VERIFIED, HAS_KEY] = [1, 4, 64];
const sha256 = (data) => createHash("sha256").update(data).digest();
const text = (bytes) => Buffer.from(bytes).toString("base64url");

/** One passkey, with the browser's part too. `quirks` make it answer wrongly. */
export class Authenticator {
  id = randomBytes(32);
  keys = newKeyPair("ec", { namedCurve: "P-256" });
  userHandle?: string;

  constructor(private readonly origin: string) {}

  answer(options, quirks = {}) {
    const { counter = 0, flags = PRESENT | VERIFIED, clientData, response } = quirks;
    const { rpId = options.rp?.id ?? options.rpId } = quirks;
    const type = options.user ? "webauthn.create" : "webauthn.get";
    const { challenge } = options;
    const client = JSON.stringify({ type, challenge, origin: this.origin, ...clientData });
    const state = Buffer.from([flags | (options.user ? HAS_KEY : 0), 0, 0, 0, counter]);
    const data = Buffer.concat([sha256(rpId), state]);
    if (options.user) this.userHandle = options.user.id;

    const rest = options.user ? this.attest(data, quirks) : this.assert(data, client);
    const [id, clientDataJSON] = [text(this.id), text(client)];
    return JSON.stringify({
      id,
      rawId: id,
      type: "public-key",
      response: { clientDataJSON, ...rest, ...response },
    });
  }

  private attest(data: Buffer, { alg = -7, fmt = "none", attStmt = new Map() }) {
    const { x, y } = this.keys.publicKey.export({ format: "jwk" });
    const [left, right] = [x, y].map((part) => new Uint8Array(Buffer.from(part, "base64url")));
    const key = isoCBOR.encode(
      new Map([
        [1, 2],
        [3, alg],
        [-1, 1],
        [-2, left],
        [-3, right],
      ]),
    );
    const length = Buffer.from([0, this.id.length]);
    const authData = new Uint8Array(Buffer.concat([data, Buffer.alloc(16), length, this.id, key]));
    const attestation = new Map(Object.entries({ fmt, attStmt, authData }));
    return { attestationObject: text(isoCBOR.encode(attestation)) };
  }

  private assert(data: Buffer, client: string) {
    const signature = sign("sha256", Buffer.concat([data, sha256(client)]), this.keys.privateKey);
    return {
      authenticatorData: text(data),
      signature: text(signature),
      userHandle: this.userHandle,
    };
  }
}
