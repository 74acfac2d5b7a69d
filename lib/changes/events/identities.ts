// The table's rows for identities, and for the sign-ins that bring them.

import { type Conflict, deleteConflict } from "../../accounts/conflicts";
import { providerLabel } from "../../accounts/connections";
import { rememberProvider } from "../../accounts/former-providers";
import {
  type Identity,
  noteUnlinked,
  saveIdentity,
  unlinkIdentity,
  verifiedEmailOf,
} from "../../accounts/identities";
import { saveRelease } from "../../accounts/releases";
import { findTokens } from "../../accounts/token-vault";
import { takeProfile } from "../../accounts/users";
import type { Translator } from "../../messages/translator";
import { ISSUERS, isPasskey, nameOf } from "../../methods/method";
import { findMethod } from "../../methods/methods";
import type { ErrorCode } from "../../protocol/error-codes";
import type { App } from "../../runtime/app";
import type { IdentityEvent } from "../../runtime/auth-config";
import { callHook } from "../../runtime/hooks";
import { revokeAtProvider } from "../../runtime/provider-tokens";
import type { EventRows } from "../event";
import type { TrailFacts } from "../trail";
import { ifSignedOut } from "./sessions";

interface IdentityEvents {
  registered: { identity: Identity };
  /** `by` is what proved it, which may be a password. `old` is the identity as it was. */
  signed_in: { identity: Identity; old: Identity; by: string };
  linked: { identity: Identity };
  refused: { provider: string; code: ErrorCode };
  rechecked: { identity: Identity; isRefused: boolean };
  unlinked: { identity: Identity };
  identity_renamed: { identity: Identity };
  /** Its provider is no longer believed about its address. */
  address_doubted: { identity: Identity };
  profile_chosen: { identity: Identity };
  /** `isNew` unless the account had it already, as a second address. */
  address_changed: { identity: Identity; isNew: boolean };
  /** Another has taken its place, with all that rested on it. */
  address_replaced: { identity: Identity };
  /** Only a provider has it, and a code to it is to count as unlinked. */
  address_given_up: { userId: string; email: string };
  conflict_attached: { conflict: Conflict };
  address_released: { email: string; identities: Identity[]; conflict?: Conflict };
}

declare module "../event" {
  interface EventKinds extends IdentityEvents {}
}

const namesOf = ({ userId, provider, subject }: Identity): IdentityEvent => ({
  userId,
  provider,
  subject,
});

const factsOf = ({ identity }: { identity: Identity }): TrailFacts => ({
  provider: identity.provider,
  email: verifiedEmailOf(identity.claims),
  detail: identity.roles.join(", "),
});

const detailOf = ({ email, subject, provider }: Conflict): string =>
  `${email}, as ${subject} at ${provider}`;

function sentenceFor(
  kind: "linked" | "unlinked",
  identity: Identity,
  t: Translator,
  app: App,
): string {
  if (isPasskey(identity)) return t(`mail.security.passkey.${kind}`);
  const method = findMethod(app, identity.provider);
  const provider = method ? nameOf(method, t) : providerLabel(identity.provider);
  // Not a name, which whoever made the change could choose to mislead.
  const account = verifiedEmailOf(identity.claims);
  return account
    ? t(`mail.security.address.${kind}`, { provider, account })
    : t(`mail.security.${kind}`, { provider });
}

export const identityEvents: EventRows<IdentityEvents> = {
  registered: {
    trail: factsOf,
    write: ({ identity }, { db }) => saveIdentity(db, identity),
    activity: ({ identity }) => ({ kind: "registered", provider: identity.provider }),
    hooks({ identity }, { app }) {
      const { issuer, claims, additionalClaims } = identity;
      return callHook(app, "onRegister", {
        ...namesOf(identity),
        issuer,
        claims,
        additionalClaims,
      });
    },
  },
  signed_in: {
    async write({ identity, old }, { db }) {
      await saveIdentity(db, identity);
      if (old.provider !== identity.provider) await rememberProvider(db, old.userId, old.provider);
      await takeProfile(db, identity.userId, identity, identity.id);
    },
    activity: ({ by }) => ({ kind: "signed_in", provider: by }),
    trail: (event) => ({ ...factsOf(event), provider: event.by }),
  },
  linked: {
    trail: factsOf,
    write: ({ identity }, { db }) => saveIdentity(db, identity),
    activity: ({ identity }) => ({ kind: "linked", provider: identity.provider }),
    mail: ({ identity }, t, app) => sentenceFor("linked", identity, t, app),
    hooks: ({ identity }, { app }) => callHook(app, "onLink", namesOf(identity)),
  },
  refused: {
    activity: ({ provider, code }) => ({ kind: "refused", provider, code }),
    isBookkeeping: true,
  },
  rechecked: {
    trail: (event) => ({ ...factsOf(event), ...(event.isRefused && { detail: "refused" }) }),
    write: ({ identity }, { db }) => saveIdentity(db, identity),
    activity: ifSignedOut("provider_signed_out"),
  },
  unlinked: {
    trail: factsOf,
    async write({ identity }, { app, db, afterCommit }) {
      const tokens = await findTokens(db, identity.id);
      await unlinkIdentity(db, identity);
      afterCommit(() => revokeAtProvider(app, identity, tokens?.sealed));
    },
    effect: ({ identity }) => ({ kind: isPasskey(identity) ? "removePasskeys" : "unlink" }),
    activity: ({ identity }) => ({ kind: "unlinked", provider: identity.provider }),
    mail: ({ identity }, t, app) => sentenceFor("unlinked", identity, t, app),
    hooks: ({ identity }, { app }) => callHook(app, "onUnlink", namesOf(identity)),
  },
  identity_renamed: { trail: factsOf, write: ({ identity }, { db }) => saveIdentity(db, identity) },
  profile_chosen: {
    trail: factsOf,
    write: ({ identity }, { db }) => takeProfile(db, identity.userId, identity),
  },
  address_changed: {
    trail: factsOf,
    write: ({ identity }, { db }) => saveIdentity(db, identity),
    activity: () => ({ kind: "address_changed" }),
    mail: ({ identity }, t) => t("mail.security.address_changed", { email: identity.subject }),
    hooks: async ({ identity, isNew }, { app }) =>
      isNew && callHook(app, "onLink", namesOf(identity)),
  },
  address_replaced: {
    trail: factsOf,
    write: ({ identity }, { db }) => unlinkIdentity(db, identity),
    hooks: ({ identity }, { app }) => callHook(app, "onUnlink", namesOf(identity)),
  },
  address_given_up: {
    isBookkeeping: true,
    write: ({ userId, email }, { db }) =>
      noteUnlinked(db, { userId, issuer: ISSUERS.email, subject: email }),
  },
  address_doubted: {
    trail: factsOf,
    async write({ identity }, { db }) {
      await saveIdentity(db, identity);
      await takeProfile(db, identity.userId, identity, identity.id);
    },
  },
  conflict_attached: {
    trail: ({ conflict: { provider, email } }) => ({ provider, email }),
    write: ({ conflict }, { db }) => deleteConflict(db, conflict.id),
    adminLog: ({ conflict }) => ({ action: "attach", detail: detailOf(conflict) }),
  },
  address_released: {
    trail: ({ email }) => ({ email }),
    async write({ email, identities, conflict }, { db }) {
      for (const identity of identities) await saveRelease(db, email, identity);
      if (conflict) await deleteConflict(db, conflict.id);
    },
    activity: () => ({ kind: "address_released" }),
    adminLog: ({ email, conflict }) => ({
      action: "release",
      detail: conflict ? detailOf(conflict) : email,
    }),
    mail: ({ email }, t) => t("mail.security.address_released", { email }),
  },
};
