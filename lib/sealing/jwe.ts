import type { Cipher } from "./sealer";

const HEADER = { alg: "dir", enc: "A256GCM" };
const ONLY_OURS = {
  keyManagementAlgorithms: [HEADER.alg],
  contentEncryptionAlgorithms: [HEADER.enc],
};

/** Several times quicker than an iron seal, which derives two more keys for every value. */
export const jwe: Cipher = async (bytes) => {
  const { CompactEncrypt, compactDecrypt } = await import("jose");
  const key = await crypto.subtle.importKey("raw", bytes, "AES-GCM", false, ["encrypt", "decrypt"]);
  return {
    seal: (value) =>
      new CompactEncrypt(new TextEncoder().encode(JSON.stringify(value)))
        .setProtectedHeader(HEADER)
        .encrypt(key),
    async open(sealed) {
      const { plaintext } = await compactDecrypt(sealed, key, ONLY_OURS);
      return JSON.parse(new TextDecoder().decode(plaintext));
    },
  };
};
