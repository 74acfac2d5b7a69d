// A SCIM client for tests. It imports no test runner, so that both can use it.
import type { Send } from "./visitor";

export const SCIM = {
  user: "urn:ietf:params:scim:schemas:core:2.0:User",
  group: "urn:ietf:params:scim:schemas:core:2.0:Group",
  enterprise: "urn:ietf:params:scim:schemas:extension:enterprise:2.0:User",
  patch: "urn:ietf:params:scim:api:messages:2.0:PatchOp",
  list: "urn:ietf:params:scim:api:messages:2.0:ListResponse",
  error: "urn:ietf:params:scim:api:messages:2.0:Error",
};

/** An active user whose userName and work address are both `email`. */
export function scimUser(email: string, more: object = {}) {
  return {
    schemas: [SCIM.user],
    userName: email,
    name: { givenName: email.split("@")[0], familyName: "Example" },
    emails: [{ primary: true, type: "work", value: email }],
    active: true,
    ...more,
  };
}

export const scimMembers = (ids: string[]) => ids.map((value) => ({ value }));

export type ScimClient = ReturnType<typeof scimClient>;

/** Each request resolves to `{ status, headers, body }`. The helpers below those throw unless they succeed. */
export function scimClient(send: Send, url: string, token: string) {
  /** A `body` that is text is sent as it is. */
  async function request(method: string, path: string, body?: unknown, more = {}) {
    const response = await send(
      new Request(url + path, {
        method,
        headers: {
          authorization: `Bearer ${token}`,
          "content-type": "application/scim+json",
          ...more,
        },
        body: typeof body === "string" ? body : JSON.stringify(body),
      }),
    );
    const [{ status, headers }, text] = [response, await response.text()];
    return { status, headers, body: text ? JSON.parse(text) : undefined };
  }
  const post = (path: string, body: unknown) => request("POST", path, body);
  const patch = (path: string, ...Operations: object[]) =>
    request("PATCH", path, { schemas: [SCIM.patch], Operations });

  async function succeeding(answer: ReturnType<typeof request>) {
    const { status, body } = await answer;
    if (status >= 300) throw new Error(`SCIM answered ${status}: ${body?.detail}`);
    return body;
  }
  const editMembers = (op: string, groupId: string, ids: string[]) =>
    succeeding(patch(`/Groups/${groupId}`, { op, path: "members", value: scimMembers(ids) }));

  return {
    request,
    post,
    patch,
    get: (path: string, query?: Record<string, string>) =>
      request("GET", query ? `${path}?${new URLSearchParams(query)}` : path),
    put: (path: string, body: unknown) => request("PUT", path, body),
    delete: (path: string) => request("DELETE", path),

    /** Resolves to the person's id. */
    createUser: async (email: string, more: object = {}): Promise<string> =>
      (await succeeding(post("/Users", scimUser(email, more)))).id,
    setActive: (id: string, active: boolean) =>
      succeeding(patch(`/Users/${id}`, { op: "replace", value: { active } })),
    /** Resolves to the group's id. */
    async createGroup(displayName: string, ids: string[] = [], more = {}): Promise<string> {
      const group = { schemas: [SCIM.group], displayName, members: scimMembers(ids), ...more };
      return (await succeeding(post("/Groups", group))).id;
    },
    addMembers: (groupId: string, ...ids: string[]) => editMembers("add", groupId, ids),
    removeMembers: (groupId: string, ...ids: string[]) => editMembers("remove", groupId, ids),
  };
}
