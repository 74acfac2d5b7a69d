import { createHmac } from "node:crypto";
import fc from "fast-check";
import OAuth from "oauth-1.0a";
import { describe, expect, test } from "vitest";
import {
  authorizationHeader,
  baseString,
  percentEncode,
  signature,
} from "../../../lib/protocol/oauth1/signature";

describe("RFC 5849", () => {
  test.each([
    [
      "POST https://photos.example.net/initiate",
      {
        oauth_timestamp: "137131200",
        oauth_nonce: "wIjqoS",
        oauth_callback: "http://printer.example.com/ready",
      },
      undefined,
      "74KNZJeDHnMBp0EMJ9ZHt/XKycU=",
    ],
    [
      "POST https://photos.example.net/token",
      {
        oauth_token: "hh5s93j4hdidpola",
        oauth_timestamp: "137131201",
        oauth_nonce: "walatlh",
        oauth_verifier: "hfdp7dh39dks9884",
      },
      "hdhd0244k9j7ao03",
      "gKgrFCywp7rO0OXSjdot/IHF7IU=",
    ],
    [
      "GET http://photos.example.net/photos?file=vacation.jpg&size=original",
      { oauth_token: "nnch734d00sl2jdk", oauth_timestamp: "137131202", oauth_nonce: "chapoH" },
      "pfkkdhi9sl3r4s00",
      "MdpQcU8iPSUjWoN/UDMsK2sui9I=",
    ],
  ])("section 1.2: %s", (line, fields, tokenSecret, expected) => {
    const [method, url] = line.split(" ");
    const oauth = {
      oauth_consumer_key: "dpf43f3p2l4k3l03",
      oauth_signature_method: "HMAC-SHA1",
      ...fields,
    };
    const keys = { clientSecret: "kd94hf93k423kf44", tokenSecret };
    expect(signature({ method, url, oauth }, keys)).toBe(expected);
  });

  const request = {
    method: "POST",
    url: "http://example.com/request?b5=%3D%253D&a3=a&c%40=&a2=r%20b",
    form: new URLSearchParams("c2&a3=2+q"),
    oauth: {
      oauth_consumer_key: "9djdj82h48djs9d2",
      oauth_token: "kkk9d7dh3k39sjv7",
      oauth_signature_method: "HMAC-SHA1",
      oauth_timestamp: "137131201",
      oauth_nonce: "7d8f3e4a",
    },
  };

  test("section 3.4.1.1: the base string", () => {
    expect(baseString(request)).toBe(
      "POST&http%3A%2F%2Fexample.com%2Frequest&a2%3Dr%2520b%26a3%3D2%2520q" +
        "%26a3%3Da%26b5%3D%253D%25253D%26c%2540%3D%26c2%3D%26oauth_consumer_" +
        "key%3D9djdj82h48djs9d2%26oauth_nonce%3D7d8f3e4a%26oauth_signature_m" +
        "ethod%3DHMAC-SHA1%26oauth_timestamp%3D137131201%26oauth_token%3Dkkk9d7dh3k39sjv7",
    );
  });

  test("section 3.1 as erratum 2550 corrects it: the printed signature is that of a GET", () => {
    const keys = { clientSecret: "j49sk3j29djd", tokenSecret: "dh893hdasih9" };
    expect(authorizationHeader(request, keys)).toContain(
      'oauth_signature="r6%2FTJjbCOr97%2F%2BUU0NsvSne7s5g%3D"',
    );
    expect(signature({ ...request, method: "GET" }, keys)).toBe("bYT5CMsGcbgUdFHObYMEfcx6bsw=");
  });

  test.each([
    ["HTTP://EXAMPLE.COM:80/r%20v/X?id=123", "http://example.com/r%20v/X"],
    ["https://www.example.net:8080/?q=1", "https://www.example.net:8080/"],
  ])("section 3.4.1.2: the base string URI of %s", (url, expected) => {
    expect(decodeURIComponent(baseString({ ...request, url }).split("&")[1])).toBe(expected);
  });

  test.each([
    [undefined, "ja893SD9&"],
    ["xyz4992k83j47x0b", "ja893SD9&xyz4992k83j47x0b"],
  ])("sections 2.1 and 2.3: PLAINTEXT with the token secret %s", (tokenSecret, expected) => {
    const plain = { ...request, oauth: { oauth_signature_method: "PLAINTEXT" } };
    expect(signature(plain, { clientSecret: "ja893SD9", tokenSecret })).toBe(expected);
  });
});

const RUNS = { seed: 5849, numRuns: 300 };
const text = fc.oneof(fc.string(), fc.string({ unit: "binary" }));

test("any text is encoded to unreserved characters, and decodes to itself", () => {
  const codeUnits = fc.array(fc.nat(0xffff)).map((units) => String.fromCharCode(...units));
  const encodes = (value) => {
    expect(percentEncode(value)).toMatch(/^([\w.~-]|%[0-9A-F]{2})*$/);
    expect(decodeURIComponent(percentEncode(value))).toBe(value.toWellFormed());
  };
  fc.assert(fc.property(fc.oneof(text, codeUnits), encodes), RUNS);
});

test("any parameters and secrets are signed as the oauth-1.0a package signs them", () => {
  const hash_function = (base, key) => createHmac("sha1", key).update(base).digest("base64");
  // That package keeps parameters in plain objects, so names stay clear of "__proto__".
  const names = text.map((name) => `p${name}`);
  const signsAlike = (data, secret, tokenSecret, token) => {
    const url = "https://api.example/resource";
    const theirs = new OAuth({
      consumer: { key: "client", secret },
      signature_method: "HMAC-SHA1",
      hash_function,
    });
    const { oauth_signature, ...all } = theirs.authorize(
      { url, method: "GET", data: { ...data } },
      { key: token, secret: tokenSecret },
    );
    const oauth = Object.fromEntries(
      Object.entries(all).flatMap(([name, value]) => (name in data ? [] : [[name, `${value}`]])),
    );
    const request = { method: "GET", url: `${url}?${new URLSearchParams(data)}`, oauth };
    expect(signature(request, { clientSecret: secret, tokenSecret })).toBe(oauth_signature);
  };
  fc.assert(fc.property(fc.dictionary(names, text), text, text, text, signsAlike), RUNS);
});
