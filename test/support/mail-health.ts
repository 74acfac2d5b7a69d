import type { TestApp } from "./test-app";

/** What /api/health says of the emailed code. */
export async function mailHealth({ handle, url }: Pick<TestApp, "handle" | "url">) {
  const { providers } = await (await handle(new Request(`${url}/api/health`))).json();
  return providers.find(({ id }) => id === "email").state;
}
