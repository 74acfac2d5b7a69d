import { randomBytes, randomUUID, sign, X509Certificate } from "node:crypto";
import { request } from "node:http";
import { createServer } from "node:https";
import { listen } from "../../scripts/loopback";
import { newKeyPair } from "./key-pair";

// Node can sign a certificate but not lay one out, so this writes the few DER fields that TLS needs.
export function der(tag: number, ...parts: Buffer[]) {
  const body = Buffer.concat(parts);
  const size = body.length;
  const length = size < 128 ? [size] : size < 256 ? [0x81, size] : [0x82, size >> 8, size & 255];
  return Buffer.concat([Buffer.from([tag, ...length]), body]);
}
export const sequence = (...parts: Buffer[]) => der(0x30, ...parts);
export const hex = (digits: string) => Buffer.from(digits, "hex");
const oid = (digits: string) => der(0x06, hex(digits));
const utcTime = (ms: number) =>
  der(0x17, Buffer.from(`${new Date(ms).toISOString().replace(/\D/g, "").slice(2, 14)}Z`));

const [ECDSA_SHA256, COMMON_NAME, ALT_NAMES] = ["2a8648ce3d040302", "550403", "551d11"].map(oid);
const DAY_MS = 86_400_000;

/** Self-signed and good for a day, for 127.0.0.1 and id.example.test. */
export function throwawayCertificate() {
  const { privateKey, publicKey } = newKeyPair("ec", { namedCurve: "P-256" });
  const label = Buffer.from(`Test only ${randomUUID()}`);
  const name = sequence(der(0x31, sequence(COMMON_NAME, der(0x0c, label))));
  const hosts = sequence(der(0x82, Buffer.from("id.example.test")), der(0x87, hex("7f000001")));
  const fields = sequence(
    der(0xa0, der(0x02, hex("02"))),
    der(0x02, hex("01"), randomBytes(8)),
    sequence(ECDSA_SHA256),
    name,
    sequence(utcTime(Date.now() - DAY_MS), utcTime(Date.now() + DAY_MS)),
    name,
    publicKey.export({ type: "spki", format: "der" }),
    der(0xa3, sequence(sequence(ALT_NAMES, der(0x04, hosts)))),
  );
  const signature = der(0x03, hex("00"), sign("sha256", fields, privateKey));
  return {
    cert: new X509Certificate(sequence(fields, sequence(ECDSA_SHA256), signature)).toString(),
    key: privateKey.export({ type: "pkcs8", format: "pem" }),
  };
}

/** HTTPS on loopback with a certificate that nobody trusts, in front of a plain loopback server. */
export async function serveOverTls(target: string, cleanUp: (step: () => void) => void) {
  const certificate = throwawayCertificate();
  const server = createServer(certificate, (incoming, outgoing) => {
    // Like many proxies by default, it passes on nothing of the public host.
    const [method, headers] = [
      incoming.method,
      { ...incoming.headers, host: new URL(target).host },
    ];
    const forwarded = request(target + incoming.url, { method, headers }, (answer) =>
      answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers)),
    );
    incoming.pipe(forwarded).on("error", () => outgoing.destroy());
  });
  const port = await listen(server);
  cleanUp(() => server.close().closeAllConnections());
  return { port, url: `https://127.0.0.1:${port}`, cert: certificate.cert };
}
