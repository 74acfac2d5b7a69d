// What a script tries, and who still gets in meanwhile.
import { expect } from "vitest";
import { ANSWER } from "../../support/turnstile";
import { isExpected, requireOpenToCodes } from "../rules/mailing";
import { isCompanyAddress, takesPassword } from "../rules/methods";
import { refuseIf } from "../rules/model";
import { ADDRESSES, SETTINGS_OF_BOTS } from "../world/settings";
import type { World } from "../world/world";
import { byCode, someAddress } from "./signing-in";
import type { Step, Steps } from "./step";
import { deploying } from "./surroundings";

/** The form is right in all else, and has the real password where there is one. */
function failBotCheck(world: World, words: string, answer: Record<string, string>): Step {
  const { dice, model } = world;
  const guarded = model.identities.filter((one) => takesPassword(one) && one.account.password);
  const identity = dice.chance(0.5) ? dice.one(guarded) : undefined;
  const [email, password] = [identity?.subject ?? someAddress(world), identity?.account.password];
  return {
    words: `${email} ${password ? "gives its password" : "asks for a code"} ${words}`,
    send: () =>
      password
        ? world.post(world.browser(), "password", { email, password: password.text, ...answer })
        : world.post(world.browser(), "email/send", { email, ...answer }),
    rule() {
      expect(world.mails, "the mail of a form that has not passed").toEqual([]);
      if (password) {
        refuseIf(!model.settings.passwords, "provider_unknown");
        refuseIf(isCompanyAddress(model, email), "sent_to_provider");
      } else requireOpenToCodes(model, email);
      refuseIf(true, "bot_check_failed");
    },
  };
}

const whileRationed =
  (hasShare: boolean): Steps[string][1] =>
  (world) => {
    const { dice, model } = world;
    if (!model.settings.emailsRunOut) return undefined;
    const address = dice.one(ADDRESSES.filter((one) => isExpected(model, one) === hasShare));
    return address && byCode(world, address);
  };

export const bots: Steps = {
  "change a setting that concerns bots": [
    2,
    (world) => deploying(world, world.dice.one(SETTINGS_OF_BOTS)),
  ],
  "send a form with no answer to the bot check": [
    8,
    (world) =>
      world.model.settings.turnstile ? failBotCheck(world, "with no answer", {}) : undefined,
  ],
  "send a form with a used answer to the bot check": [
    12,
    (world) => {
      const used = world.turnstile.calls.at(-1)?.response;
      if (!world.model.settings.turnstile || !used) return undefined;
      return failBotCheck(world, "with a used answer", { [ANSWER]: used });
    },
  ],
  "pass the bot check": [
    10,
    (world) => (world.model.settings.turnstile ? byCode(world, someAddress(world)) : undefined),
  ],
  "sign in while emails are rationed": [12, whileRationed(true)],
  "ask for a code as a newcomer while emails are rationed": [8, whileRationed(false)],
  "ask for a code at an address that the hook refuses": [
    8,
    (world) => {
      const address = world.dice.one(world.model.settings.refusedAddresses);
      return address && byCode(world, address);
    },
  ],
};
