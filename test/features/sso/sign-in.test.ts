import { expect, test } from "vitest";
import { startWithSso } from "../../support/sso";
import { dialects } from "../../support/test-app";

test.each(dialects)(
  "on %s, a customer sets each protocol up, and its people join",
  async (dialect) => {
    const site = await startWithSso({ dialect });
    for (const org of [await site.oidcCustomer("corp"), await site.samlCustomer("firm")]) {
      const eve = await org.signIn("eve");
      expect(eve.landing).toBe("/dashboard");
      expect((await eve.me()).user).toMatchObject({
        email: `eve@${org.domain}`,
        emailVerified: true,
      });
      expect(await org.roleOf(eve)).toBe("member");
    }
  },
);
