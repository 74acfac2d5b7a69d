import { expect, test } from "vitest";
import { loginPage } from "../../lib/auth/pages";
import { startApp } from "../support/test-app";

const [LOCAL, PHONE] = ["http://localhost:4100", "192.0.2.7:4100"];

test.each([
  [LOCAL, { host: PHONE }, [PHONE]],
  [LOCAL, { host: "localhost:4100", "x-forwarded-host": "tunnel.example" }, ["tunnel.example"]],
  [LOCAL, { host: "127.0.0.1:4100" }, []],
  ["https://shop.example", { host: "www.shop.example" }, []],
])(
  "with AUTH_URL %s, the login page at %j warns that %j cannot reach it",
  async (AUTH_URL, headers, hosts) => {
    const site = await startApp({ env: { AUTH_URL } });
    await site.as(site.visitor(), () => loginPage({}), headers);
    expect(site.logs.filter(({ event }) => event === "sign-in begun at another host")).toEqual(
      hosts.map((host) =>
        expect.objectContaining({ level: "warn", host, cause: expect.stringContaining(AUTH_URL) }),
      ),
    );
  },
);
