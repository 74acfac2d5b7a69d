// Answers to the page that asks for a second factor, also long after it was opened.

import { TOTP } from "otpauth";
import { signIn } from "../rules/admission";
import { requireOpen } from "../rules/connections";
import { barrierTo, isPasskey } from "../rules/methods";
import { end, isLive, type Model, type Proof, refuseIf, type Waiting } from "../rules/model";
import type { World } from "../world/world";
import { usePasskey } from "./proofs";
import { named, type Step, type Steps } from "./step";

export const codeOf = ({ model }: World, key: string) =>
  new TOTP({ secret: key }).generate({ timestamp: model.now });

function someWaiting({ dice, model }: World, isPromising: (waiting: Waiting) => unknown) {
  const candidates = [...model.waiting.filter(isLive), ...model.waiting.slice(-3)];
  return dice.mostly(candidates, (one) => isLive(one) && isPromising(one));
}

function requireWaiting(model: Model, waiting: Waiting) {
  refuseIf(!isLive(waiting), "attempt_expired", "attempt_missing");
  requireOpen(model, waiting.proof.method);
}

function pass(model: Model, waiting: Waiting, browser, answer: Pick<Proof, "factor" | "passkey">) {
  const { proof, replaces, account } = waiting;
  signIn(model, { ...proof, ...answer }, { browser, replaces }, account);
  end([waiting], "it was answered");
}

function withCode(
  world: World,
  kind: string,
  codeFor: (waiting: Waiting) => string | undefined,
): Step | undefined {
  const { model } = world;
  const waiting = someWaiting(world, codeFor);
  const code = waiting && codeFor(waiting);
  if (!code) return undefined;
  // A copy, so that the same tab can be tried again whatever the answer does to its cookies.
  const [browser, { account }] = [waiting.browser.clone(), waiting];
  return {
    words: `${named(waiting)} answers with ${kind}`,
    send: () => world.post(browser, "second-factor", { code, pending: waiting.id }),
    rule() {
      refuseIf(!model.settings.twoFactor, "feature_off");
      requireWaiting(model, waiting);
      const { app } = account;
      if (!app?.recoveryCodes.includes(code)) {
        refuseIf(app && !model.canOpen(app.secret), "authenticator_unreadable");
        refuseIf(!app || code !== codeOf(world, app.key), "second_factor_wrong");
      }
      pass(model, waiting, browser, { factor: "app" });
      app.recoveryCodes = app.recoveryCodes.filter((other) => other !== code);
      account.spentCodes.push(code);
    },
  };
}

export const gate: Steps = {
  "answer with an app": [
    20,
    (world) =>
      withCode(world, "its app's code", ({ account: { app } }) => app && codeOf(world, app.key)),
  ],
  "answer with a recovery code": [
    8,
    (world) => withCode(world, "a recovery code", ({ account }) => account.app?.recoveryCodes[0]),
  ],
  "answer with a used code": [
    6,
    (world) => withCode(world, "a used code", ({ account }) => account.spentCodes.at(-1)),
  ],
  "answer with another user's code": [
    6,
    (world) =>
      withCode(world, "another user's code", ({ account }) => {
        const other = world.model.accounts.find((one) => one !== account && one.app);
        return other?.app.recoveryCodes[0];
      }),
  ],
  "answer with a passkey": [
    40,
    (world) => {
      const { dice, model } = world;
      const waiting = someWaiting(world, ({ account }) => account.identities.some(isPasskey));
      const isOwn = (passkey) => passkey.account === waiting?.account;
      const passkey = dice.mostly(model.identities.filter(isPasskey), isOwn);
      if (!waiting || !passkey) return undefined;
      const browser = waiting.browser.clone();
      return {
        words: `${named(waiting)} answers with ${passkey.subject} of ${passkey.account.name}`,
        send: () => usePasskey(world, browser, passkey.device, { pending: waiting.id }),
        rule() {
          refuseIf(!model.settings.passkeys, "provider_unknown");
          requireWaiting(model, waiting);
          refuseIf(!isOwn(passkey), "passkey_invalid");
          const barrier = barrierTo(model, passkey, undefined, passkey.account);
          refuseIf(barrier, barrier);
          pass(model, waiting, browser, { factor: "passkey", passkey });
        },
      };
    },
  ],
};
