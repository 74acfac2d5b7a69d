import fc from "fast-check";
import { expect, test } from "vitest";
import { deleteAccount, unlink } from "../../lib/my-account/manage-account";
import { actorFor, rowsOf, startWithTwo } from "../support/accounts";
import { dialects } from "../support/test-app";
import { errorIn } from "../support/visitor";

const PEOPLE = ["ada", "ben", "cam"];
const REFUSALS = [
  null,
  "email_in_use",
  "subject_changed",
  "identity_in_use",
  "last_identity",
  "unauthenticated",
];

const step = fc.record({
  person: fc.constantFrom(...PEOPLE),
  device: fc.nat(1),
  action: fc.constantFrom(
    "signIn",
    "signIn",
    "signIn",
    "link",
    "link",
    "unlink",
    "unlink",
    "delete",
  ),
  provider: fc.constantFrom("acme", "corp"),
  account: fc.nat(1),
  claimedAddress: fc.constantFrom(...PEOPLE),
});

// Each person holds only accounts that start with their name, but may claim anyone's address. Only
// "acme" is honest about it: "corp" calls every address verified.
test.each(dialects)(
  "on %s, random sequences never put anyone in another's account",
  async (dialect) => {
    const site = await startWithTwo({ dialect, env: { AUTH_ACME_TRUST_EMAIL: "true" } });
    const outcomes = new Set();

    async function perform({ person, action, provider, account, claimedAddress }, browser) {
      const email_verified = provider === "corp" || claimedAddress === person;
      site[provider].account = {
        sub: `${person}-${account}`,
        name: person,
        email: `${claimedAddress}@example.com`,
        email_verified,
      };
      if (action === "signIn" || action === "link") return errorIn(await browser[action](provider));

      const actor = await actorFor(site, browser);
      if (!actor) return "unauthenticated";
      const work =
        action === "delete"
          ? deleteAccount(actor)
          : unlink(actor, actor.identities.at(-account).id);
      return work.then(
        () => null,
        (error) => error.code,
      );
    }

    async function checkInvariants(browsers) {
      const [users, identities] = [await rowsOf(site, "users"), await rowsOf(site, "identities")];
      expect(new Set(identities.map(({ issuer, subject }) => issuer + subject)).size).toBe(
        identities.length,
      );
      expect(new Set(identities.map(({ user_id }) => user_id))).toEqual(
        new Set(users.map(({ id }) => id)),
      );
      for (const user of users) {
        const holders = identities
          .filter(({ user_id }) => user_id === user.id)
          .map(({ subject }) => subject.slice(0, 3));
        expect(new Set(holders).size).toBe(1);
      }
      for (const [name, browser] of browsers) {
        for (const { subject } of (await browser.me())?.identities ?? [])
          expect(subject.slice(0, 3)).toBe(name.slice(0, 3));
      }
    }

    await fc.assert(
      fc.asyncProperty(fc.array(step, { minLength: 25, maxLength: 40 }), async (steps) => {
        await (await site.db()).deleteFrom("users").execute();
        const browsers = new Map(
          PEOPLE.flatMap((name) => [0, 1].map((device) => [name + device, site.visitor()])),
        );
        for (const each of steps) {
          const outcome = await perform(each, browsers.get(each.person + each.device));
          expect(REFUSALS).toContain(outcome);
          outcomes.add(outcome);
          await checkInvariants(browsers);
        }
      }),
      { seed: 20_261_220, numRuns: 12 },
    );
    // The sequences must have reached each refusal, or they prove little.
    expect(outcomes).toEqual(new Set(REFUSALS));
  },
);
