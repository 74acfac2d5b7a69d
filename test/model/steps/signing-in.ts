// Every way of signing in.

import { settingsPage } from "../../../lib/auth/pages";
import { signIn } from "../rules/admission";
import { requireOpen } from "../rules/connections";
import { liveViews } from "../rules/impersonation";
import { requireMailable } from "../rules/mailing";
import {
  claimantOf,
  identityForPassword,
  isCompanyAddress,
  isPasskey,
  isPlaceholder,
  isProvider,
  takesPassword,
  workingPassword,
} from "../rules/methods";
import { type Identity, isLive, refuseIf } from "../rules/model";
import { ADDRESSES, HOME, LIFETIMES, PEOPLE, PROVIDERS } from "../world/settings";
import type { World } from "../world/world";
import { askForMail, mailboxProof, mailboxSignIn, usePasskey, visitTo } from "./proofs";
import { type Step, type Steps, someSession } from "./step";

/** Each is probed after every step. */
const MAX_SESSIONS = 7;

/** A new browser, or one in which someone is signed in. */
export function somePlace(world: World) {
  const { dice, model } = world;
  const live = model.sessions.filter(isLive);
  const isTaken = live.length >= MAX_SESSIONS || dice.chance(0.1);
  const view = dice.chance(0.04) ? dice.one(liveViews(model)) : undefined;
  const replaces = view ?? (isTaken ? dice.one(live.slice(0, 4)) : undefined);
  const words = replaces ? `, in the browser of ${replaces.name}` : "";
  return { browser: world.browser(replaces?.browser), replaces, words };
}

export function someAddress({ dice }: World, person = dice.one(PEOPLE)) {
  return dice.chance(0.75) ? `${person}@${HOME}` : dice.one(ADDRESSES);
}

export function byProvider(world: World, method: string, subject: string, given = {}) {
  const [visit, place] = [visitTo(world, method, subject, given), somePlace(world)];
  if (!visit) return undefined;
  const { browser } = place;
  return {
    words: `${visit.words} signs in${place.words}`,
    send: async () => visit.make(browser, await browser.request(`/api/auth/login/${method}`)),
    rule() {
      requireOpen(world.model, method);
      return signIn(world.model, visit.proof, place);
    },
  };
}

export function byCode(world: World, address: string): Step {
  const [{ model }, place] = [world, somePlace(world)];
  const entry = mailboxSignIn(world, place.browser, address);
  return {
    words: `${address} signs in with an emailed code${place.words}`,
    async send() {
      const { outcome, code } = await askForMail(world, place.browser, address);
      return outcome === "code_sent" ? entry.post("email/code", { code }) : outcome;
    },
    rule() {
      requireMailable(model, address);
      model.mailUsedAt.set(address, model.now);
      return signIn(model, entry.proof(), place);
    },
  };
}

function byPassword(world: World, email: string, typed = "a password that nobody has"): Step {
  const [{ model }, place] = [world, somePlace(world)];
  return {
    words: `${email} signs in with "${typed}"${place.words}`,
    send: () =>
      world.post(place.browser, "password", { email, password: typed, ...world.botAnswer() }),
    rule() {
      refuseIf(!model.settings.passwords, "provider_unknown");
      refuseIf(isCompanyAddress(model, email), "sent_to_provider");
      const identity = identityForPassword(model, email);
      const password = workingPassword(model, identity?.account);
      refuseIf(password?.text !== typed, "password_wrong");
      return signIn(model, { ...mailboxProof(email), method: identity.method, password }, place);
    },
  };
}

function byPasskey(world: World, passkey: Identity): Step {
  const [{ model }, place, { method, subject }] = [world, somePlace(world), passkey];
  return {
    words: `${passkey.account.name} signs in with ${subject}${place.words}`,
    send: () => usePasskey(world, place.browser, passkey.device),
    rule() {
      refuseIf(!model.settings.passkeys, "provider_unknown");
      refuseIf(!model.find(passkey), "passkey_unknown");
      return signIn(model, { method, subject, factor: "passkey", passkey }, place);
    },
  };
}

export function byIdentity(world: World, identity: Identity) {
  const { method, subject, address, account } = identity;
  if (isProvider(identity)) return byProvider(world, method, subject, { address });
  if (isPlaceholder(identity)) return byCode(world, address);
  if (method === "passkey") return byPasskey(world, identity);
  if (method === "email") return byCode(world, subject);
  return byPassword(world, subject, account.password?.text);
}

export const signingIn: Steps = {
  "sign in at a provider": [
    14,
    (world) => byProvider(world, world.dice.one(PROVIDERS), world.dice.one(PEOPLE)),
  ],
  "sign in with a code": [5, (world) => byCode(world, someAddress(world))],
  "ask for a code at an address that an account has unproven": [
    4,
    (world) => {
      const address = world.dice.one(ADDRESSES.filter((one) => claimantOf(world.model, one)));
      return address && byCode(world, address);
    },
  ],
  "sign in with a link": [
    3,
    async (world) => {
      const [{ model }, address] = [world, someAddress(world)];
      const [sentAt, secret] = [model.now, model.secret];
      const { link } = await askForMail(world, world.browser(), address);
      if (!link) return undefined;
      // The model would not have let this mail leave if it throws.
      requireMailable(model, address);
      const browser = world.browser();
      const entry = mailboxSignIn(world, browser, address);
      return {
        words: `${address} signs in with an emailed link`,
        canWait: true,
        send: () => entry.post("email/link", { link, confirmed: "1" }),
        rule() {
          const isOver =
            model.now - sentAt > LIFETIMES.emailedLink ||
            model.mailUsedAt.get(address) >= sentAt ||
            !model.canOpen(secret);
          refuseIf(isOver, "link_invalid", "attempt_expired", "attempt_used");
          model.mailUsedAt.set(address, model.now);
          return signIn(model, entry.proof(), { browser });
        },
      };
    },
  ],
  "sign in with a password": [
    6,
    (world) => {
      const { dice, model } = world;
      const hasHadOne = ({ account }: Identity) => account.password ?? account.oldPassword;
      const identity = dice.mostly(model.identities.filter(takesPassword), hasHadOne);
      if (!identity) return undefined;
      const { password, oldPassword } = (dice.chance(0.9) ? identity : dice.one(model.identities))
        .account;
      const typed = password && dice.chance(0.8) ? password.text : oldPassword;
      return byPassword(world, identity.subject, typed);
    },
  ],
  "sign in with a passkey": [
    4,
    (world) => {
      const { dice, model } = world;
      const everHad = model.accounts.flatMap((one) => [...one.identities, ...one.unlinked]);
      const passkey = dice.mostly(everHad.filter(isPasskey), (one) => model.find(one));
      return passkey && byPasskey(world, passkey);
    },
  ],
  "sign in again": [
    12,
    (world) => {
      const identity = world.dice.one(world.model.identities);
      return identity && byIdentity(world, identity);
    },
  ],
  "sign in with what settings calls usable": [
    4,
    async (world) => {
      const session = someSession(world);
      const shown = { sessions: 0, activity: 0 };
      const page = session && (await world.open(session.browser, () => settingsPage(shown)));
      const listed = page?.account?.identities ?? [];
      const isUsable = ({ id }: Identity) => listed.some((one) => one.id === id && one.isUsable);
      const identity = world.dice.one(world.model.identities.filter(isUsable));
      const step = identity && byIdentity(world, identity);
      if (!step) return undefined;
      const rule = () => {
        try {
          return step.rule();
        } catch (refusal) {
          // Settings cannot know what the hook will say.
          if (refusal.message === "email_refused") throw refusal;
          throw new Error(`What counts as usable is refused with ${refusal.message}`);
        }
      };
      return { ...step, rule };
    },
  ],
};
