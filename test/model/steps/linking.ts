// Adding sign-in methods in settings.

import { Authenticator } from "../../support/authenticator";
import { changeAddress, link } from "../rules/admission";
import { requireOpen } from "../rules/connections";
import { mustEnrol, requireRecent } from "../rules/grants";
import { requireHookConsent } from "../rules/mailing";
import {
  barrierTo,
  holdersOf,
  isAllowedAddress,
  isCompanyAddress,
  isPasskey,
} from "../rules/methods";
import { isLive, type Model, refuseIf, type Session } from "../rules/model";
import { ADDRESSES, PEOPLE, PROVIDERS } from "../world/settings";
import type { World } from "../world/world";
import { enterEmailedCode, mailboxProof, usePasskey, visitTo } from "./proofs";
import { someAddress } from "./signing-in";
import { named, type Steps, someSession } from "./step";

const LINKING = { purpose: "link" };
/** Far below the app's own cap, which would otherwise refuse some. */
const MAX_IDENTITIES = 6;

export function someLinker(world: World, isPromising?: (session: Session) => unknown) {
  const session = someSession(world, isPromising);
  return session?.account.identities.length < MAX_IDENTITIES ? session : undefined;
}

function requireLinker(model: Model, session: Session) {
  refuseIf(!isLive(session) || mustEnrol(model, session), "unauthenticated");
  requireRecent(model, session);
}

export function linkProvider(world: World, session: Session, method: string) {
  const [{ dice, model }, browser] = [world, world.browser(session.browser)];
  const person = dice.chance(0.85) ? session.account.person : dice.one(PEOPLE);
  const visit = visitTo(world, method, person);
  if (!visit) return undefined;
  return {
    words: `${named(session)} links ${visit.words}`,
    by: () => session,
    send: async () => visit.make(browser, await browser.post(`/api/auth/link/${method}`)),
    rule() {
      requireOpen(model, method);
      requireLinker(model, session);
      link(model, visit.proof, session);
      if (session.isRenewed) session.browser = world.browser(browser);
    },
  };
}

export function linkAddress(world: World, session: Session, address: string) {
  const { model } = world;
  return {
    words: `${named(session)} links ${address}`,
    by: () => session,
    send: () => enterEmailedCode(world, world.browser(session.browser), address, LINKING),
    rule() {
      proveAddress(model, session, address);
      link(model, mailboxProof(address), session);
    },
  };
}

function proveAddress(model: Model, session: Session, address: string) {
  requireLinker(model, session);
  refuseIf(isCompanyAddress(model, address), "email_has_provider");
  refuseIf(!isAllowedAddress(model, address), "email_domain_not_allowed");
  requireHookConsent(model, address);
  model.mailUsedAt.set(address, model.now);
}

function changeEmail(world: World, session: Session, address: string) {
  const [{ model }, { account }, browser] = [world, session, world.browser(session.browser)];
  return {
    words: `${named(session)} changes its address from ${account.shownAddress} to ${address}`,
    by: () => session,
    async send() {
      const outcome = await enterEmailedCode(world, browser, address, { purpose: "change" });
      const { email } = (await world.rows("users")).find(({ id }) => id === account.id) ?? {};
      return outcome === "ok" && email !== address ? `the address is still ${email}` : outcome;
    },
    rule() {
      proveAddress(model, session, address);
      changeAddress(model, mailboxProof(address), session);
      if (session.isRenewed) session.browser = world.browser(browser);
    },
  };
}

export const linking: Steps = {
  "link a provider": [
    7,
    (world) => {
      const session = someLinker(world);
      return session && linkProvider(world, session, world.dice.one(PROVIDERS));
    },
  ],
  "link an address": [
    5,
    (world) => {
      const session = someLinker(world);
      return session && linkAddress(world, session, someAddress(world, session.account.person));
    },
  ],
  "change the address": [
    6,
    (world) => {
      const [{ dice, model }, session] = [world, someLinker(world)];
      if (!session) return undefined;
      const { account } = session;
      // For the address that it has already, no code is sent.
      const others = ADDRESSES.filter(
        (subject) =>
          subject !== account.shownAddress ||
          model.find(mailboxProof(subject))?.account !== account,
      );
      const isFree = (one: string) => holdersOf(model, one).every((own) => own.account === account);
      const address = dice.mostly(others, isFree);
      return address && changeEmail(world, session, address);
    },
  ],
  "add a passkey": [
    5,
    (world) => {
      const [{ model }, session] = [world, someLinker(world)];
      if (!session || session.account.identities.filter(isPasskey).length > 1) return undefined;
      const device = new Authenticator(world.site.url);
      const proof = { method: "passkey", subject: model.newName("passkey"), device };
      return {
        words: `${named(session)} adds ${proof.subject}`,
        by: () => session,
        send: () => usePasskey(world, world.browser(session.browser), device, LINKING),
        rule() {
          refuseIf(!model.settings.passkeys, "provider_unknown");
          requireLinker(model, session);
          const barrier = barrierTo(model, proof, undefined, session.account);
          refuseIf(barrier, barrier);
          link(model, proof, session);
        },
      };
    },
  ],
};
