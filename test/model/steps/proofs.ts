// How a browser proves something with each sign-in method.

import { expect } from "vitest";
import type { Authenticator } from "../../support/authenticator";
import { isSecurityEmail } from "../../support/mail";
import type { Visitor } from "../../support/visitor";
import { connectionAt, connectionOf, provenDomains } from "../rules/connections";
import { claimantOf } from "../rules/methods";
import type { Proof } from "../rules/model";
import { ADDRESSES, DOMAINS, HOME, PEOPLE, WORK } from "../world/settings";
import type { World } from "../world/world";

/** How someone can edit the request to their provider, so that no refresh token comes. */
const EDITS = {
  "with prompt=none": (request: URL) => request.searchParams.set("prompt", "none"),
  "without offline_access": (request: URL) => request.searchParams.set("scope", "openid email"),
};

/** No more than two, or the app could take the company for one that gives nobody a refresh token. */
const EDITORS = ["ada", "ben"];

function addressAt({ dice, model }: World, method: string, person: string) {
  const connection = connectionOf(model, method);
  if (connection) {
    const own = provenDomains(connection.organization);
    const domain = dice.mostly([...DOMAINS, WORK], (one) => own.includes(one)) ?? HOME;
    return `${dice.chance(0.9) ? person : dice.one(PEOPLE)}@${domain}`;
  }
  if (method === "customer")
    return dice.chance(0.5) ? dice.one(ADDRESSES) : `${person}@customer.example`;
  // Eli is a contractor, whose address is outside the company's domain.
  return `${person}@${method === "company" && person !== "eli" ? WORK : HOME}`;
}

/** A visit to a provider. Undefined if that would not let the person in. */
export function visitTo(world: World, method: string, subject: string, given: Partial<Proof> = {}) {
  const { dice, providers, model } = world;
  const [isCompany, employee] = [method === "company", providers.staff[subject]];
  if (isCompany && employee.isDisabled) return undefined;
  const isEditing = isCompany && EDITORS.includes(subject) && dice.chance(0.4);
  const edit = isEditing ? dice.one(Object.keys(EDITS)) : undefined;
  const proof: Proof = {
    method,
    subject,
    address: addressAt(world, method, subject),
    roles: isCompany ? employee.roles : [],
    groups: employee.groups,
    at: model.now,
    factor: isCompany && dice.chance(0.25) ? "provider" : undefined,
    hasRefreshToken: !edit,
    ...given,
  };
  const details = [proof.address, proof.factor && "with its second factor", edit].filter(Boolean);

  /** `start` is the app's answer to the button. */
  async function make(browser: Visitor, start: Response) {
    const request = URL.parse(start.headers.get("location"));
    if (!request?.pathname.endsWith("/authorize")) return world.outcomeIn(start);
    EDITS[edit]?.(request);
    const { callback, sid } = await providers.approve(method, request, proof);
    proof.sid = sid;
    return world.outcomeIn(await browser.request(callback));
  }
  return {
    proof,
    make,
    words: `${subject} at ${connectionOf(model, method)?.name ?? method} (${details.join(", ")})`,
  };
}

export const mailboxProof = (address: string): Proof => ({
  method: "email",
  subject: address,
  address,
});

/** Before each request, since a new hour and `liftLimits` both give the total back. */
function useUpTheHour(world: World) {
  const email = `script@${world.model.settings.allowedDomains[0] ?? HOME}`;
  return world.post(world.browser(), "email/send", { email, ...world.botAnswer() });
}

/** "not_mailed" is the page that asks for a code, though none has left. */
export async function askForMail(world: World, browser: Visitor, email: string, form = {}) {
  if (world.model.settings.emailsRunOut) {
    const entries = world.trail.length;
    await useUpTheHour(world);
    await world.settled();
    // The script's own refusal is no part of the step.
    world.trail.length = entries;
  }
  // A signed-in user who adds or changes an address needs no check.
  const [answer, earlier] = ["purpose" in form ? {} : world.botAnswer(), world.mails.length];
  // Without it, the address would lead to its connection.
  const direct = connectionAt(world.model, email) && { direct: "1" };
  const page = await world.post(browser, "email/send", { email, ...form, ...answer, ...direct });
  // A rationed mail leaves after the response.
  await world.settled();
  const { text = "" } = world.mails.slice(earlier).find((mail) => !isSecurityEmail(mail)) ?? {};
  if (page !== "code_sent") expect(text, "the mail of a refused request").toBe("");
  const sent = { code: /^\d{8}$/m.exec(text)?.[0], link: /http\S+/.exec(text)?.[0] };
  world.noteSecrets(sent);
  return { outcome: page === "code_sent" && !text ? "not_mailed" : page, ...sent };
}

export async function enterEmailedCode(world: World, browser: Visitor, email: string, form = {}) {
  const { outcome, code } = await askForMail(world, browser, email, form);
  return outcome === "code_sent" ? world.post(browser, "email/code", { code }) : outcome;
}

/** Posts a code or a link, and answers the question that follows where an account has the address unproven. */
export function mailboxSignIn(world: World, browser: Visitor, address: string) {
  const [{ model }, wantsToJoin] = [world, world.dice.chance(0.7)];
  let wasAsked = false;
  return {
    async post(path: string, form: object) {
      const response = await browser.post(`/api/auth/${path}`, { ...form });
      wasAsked = response.ok;
      if (!wasAsked) return world.outcomeIn(response);
      const password = claimantOf(model, address)?.password.text;
      return world.post(browser, path, {
        ...form,
        ...(wantsToJoin ? { password } : { anew: "1" }),
      });
    },
    proof(): Proof {
      const claimant = claimantOf(model, address);
      expect(wasAsked, "whether a password was asked for").toBe(claimant !== undefined);
      const joining = claimant && wantsToJoin && { joins: claimant, password: claimant.password };
      return { ...mailboxProof(address), ...joining };
    },
  };
}

export async function usePasskey(world: World, browser: Visitor, device: Authenticator, form = {}) {
  const asked = await (await browser.post("/api/auth/passkey/options", form)).json();
  if (asked.error) return asked.error;
  const answer = device.answer(asked);
  return world.post(browser, "passkey/verify", { challenge: asked.challenge, answer });
}
