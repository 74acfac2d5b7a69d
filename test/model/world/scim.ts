import { SCIM, scimClient } from "../../support/scim";
import type { TestApp } from "../../support/test-app";

export const patchOf = (op: string, path: string, value: unknown) => ({
  schemas: [SCIM.patch],
  Operations: [{ op, path, value }],
});

/** `line` is a method and a path, such as "GET Users". A refusal's outcome has its status. */
export async function callScim(site: TestApp, token: string, line: string, sent?: object) {
  const [method, path] = line.split(" ");
  const client = scimClient(site.handle, `${site.url}/api/auth/scim/v2/`, token);
  const { status, body } = await client.request(method, path, sent);
  return status < 300 ? { outcome: "ok", answer: body } : { outcome: `SCIM ${status}` };
}
