// A directory's client.
import type { TestApp } from "../../support/test-app";

export const USER = ["urn:ietf:params:scim:schemas:core:2.0:User"];
export const GROUP = ["urn:ietf:params:scim:schemas:core:2.0:Group"];

export const patchOf = (op: string, path: string, value: unknown) => ({
  schemas: ["urn:ietf:params:scim:api:messages:2.0:PatchOp"],
  Operations: [{ op, path, value }],
});

/** `line` is a method and a path, such as "GET Users". */
export async function callScim(site: TestApp, token: string, line: string, body?: object) {
  const [method, path] = line.split(" ");
  const response = await site.visitor().request(`/api/auth/scim/v2/${path}`, {
    method,
    headers: { authorization: `Bearer ${token}`, "content-type": "application/scim+json" },
    body: body && JSON.stringify(body),
  });
  const text = await response.text();
  if (!response.ok) return { outcome: `SCIM ${response.status}` };
  return { outcome: "ok", answer: text ? JSON.parse(text) : undefined };
}
