// Who is sent a code: docs/bots.md.
import { holdersOf, isAllowedAddress, isCompanyAddress } from "./methods";
import { type Model, refuseIf } from "./model";

export function requireHookConsent({ settings }: Model, address: string) {
  refuseIf(settings.refusedAddresses.includes(address), "email_refused");
}

/** An account has it, or an admin has invited it. An organization's invitation does not count. */
export function isExpected(model: Model, address: string) {
  return (
    holdersOf(model, address).length > 0 ||
    model.find({ method: "password", subject: address }) !== undefined ||
    model.invitations.some((one) => one.address === address)
  );
}

export function requireOpenToCodes(model: Model, address: string) {
  refuseIf(isCompanyAddress(model, address), "sent_to_provider");
  refuseIf(!isAllowedAddress(model, address), "email_domain_not_allowed");
}

/** For a code that signs in. */
export function requireMailable(model: Model, address: string) {
  requireOpenToCodes(model, address);
  requireHookConsent(model, address);
  refuseIf(model.settings.emailsRunOut && !isExpected(model, address), "not_mailed");
}
