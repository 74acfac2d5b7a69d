import { createLocalJWKSet, jwtVerify } from "jose";
import type { TestApp } from "./test-app";

export const AUDIENCE = "https://search.example.com";
export const KEY_SET = "/.well-known/jwks.json";

type Site = Pick<TestApp, "visitor" | "url" | "clock">;

export const keySetOf = async (site: Site) => (await site.visitor().request(KEY_SET)).json();
export const keyIds = async (site: Site) => (await keySetOf(site)).keys.map(({ kid }) => kid);

/** As a backend does, with the key set as it is now unless it has kept one. Resolves to the claims. */
export async function verify(site: Site, jwt: string, kept?) {
  const { payload } = await jwtVerify(jwt, createLocalJWKSet(kept ?? (await keySetOf(site))), {
    issuer: site.url,
    audience: AUDIENCE,
    algorithms: ["ES256"],
    typ: "at+jwt",
    currentDate: new Date(site.clock.now()),
  });
  return payload;
}
