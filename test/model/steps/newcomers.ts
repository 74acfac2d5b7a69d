// How the app's admins let people in: invitations, imports, and settling who has an address.
import { hashSync } from "bcryptjs";
import { fileWith, importInto } from "../../support/users-command";
import { addAccount, addIdentity, release } from "../rules/accounts";
import {
  barrierTo,
  holdersOf,
  isAllowedAddress,
  speaksFor,
  verifiedAddress,
} from "../rules/methods";
import { refuseIf } from "../rules/model";
import { ADDRESSES, APP_ROLES } from "../world/settings";
import type { World } from "../world/world";
import { byAdmin } from "./admin";
import { someAddress } from "./signing-in";
import type { Step, Steps } from "./step";

/** The console's list of identities that were refused over an address. */
function onConflict(action: string, rule): Steps[string][1] {
  return async (world) => {
    const { dice, model } = world;
    const rows = await world.rows("foyer_conflicts");
    const row = dice.one(rows.sort((a, b) => a.created_at - b.created_at));
    if (!row) return undefined;
    const account = model.accounts.find(({ id }) => id === row.user_id);
    const proof = { method: row.provider, subject: row.subject, address: row.email };
    const step = byAdmin(world, {
      words: `settles ${row.subject} at ${row.provider} (${row.email}) and ${account.name} by ${action}`,
      action,
      fields: { user: account.id, id: row.id },
      call: (admin) => admin[action](row.id),
      rule() {
        const isHeld = account.identities.some((one) => verifiedAddress(one) === row.email);
        refuseIf(model.find(proof) || !isHeld, "nothing_pending");
        rule(model, account, proof, row.created_at);
      },
    });
    return { ...step, canWait: false };
  };
}

function importUser(world: World): Step {
  const { dice, model } = world;
  const [address, isVerified] = [someAddress(world), dice.chance(0.5)];
  const text = !isVerified || dice.chance(0.5) ? model.newName("an imported password") : undefined;
  const roles = dice.chance(0.3) ? [dice.one(APP_ROLES)] : [];
  const row = [crypto.randomUUID(), address, isVerified, text ? hashSync(text, 4) : "", roles];
  const facts = {
    method: isVerified ? "email" : "password",
    subject: address,
    address,
    isVerified,
  };
  return {
    words: `a job imports ${address} (${isVerified ? "" : "not "}verified, "${text}", [${roles}])`,
    by: () => "a job",
    async send() {
      const file = fileWith(`id,email,email_verified,password_hash,roles\n${row.join()}\n`);
      await importInto(world.site, file, { actor: "a job" });
      return "ok";
    },
    rule() {
      if (
        model.find(facts) ||
        (isVerified && model.identities.some((one) => verifiedAddress(one) === address))
      )
        return;
      const account = addAccount(model, address.slice(0, 3));
      Object.assign(account, { roles, password: text && { text, isShort: false } });
      addIdentity(model, account, facts).awaitsProvider = isVerified;
    },
  };
}

export const newcomers: Steps = {
  "release for a newcomer": [
    3,
    onConflict("releaseAddress", (model, account, { address }) => release(model, account, address)),
  ],
  attach: [
    3,
    onConflict("attachIdentity", (model, account, proof, provenAt) => {
      const barrier = proof.method === "email" && barrierTo(model, proof, proof.address, account);
      refuseIf(barrier, barrier);
      addIdentity(model, account, { ...proof, isVerified: true }).usedAt = provenAt;
    }),
  ],
  "invite to the app": [
    4,
    (world) => {
      const { dice, model } = world;
      const address = dice.mostly(ADDRESSES, (one) => holdersOf(model, one).length === 0);
      const roles = APP_ROLES.filter(() => dice.chance(0.5));
      if (!address) return undefined;
      return byAdmin(world, {
        words: `invites ${address} with [${roles}]`,
        action: "invite",
        fields: { email: address, roles: roles.join() },
        call: (admin) => admin.invite(address, { roles }),
        rule(sender) {
          refuseIf(!isAllowedAddress(model, address), "email_domain_not_allowed");
          const counts = ({ method }) => speaksFor(model, method, address);
          refuseIf(holdersOf(model, address).some(counts), "already_registered");
          model.invitations = model.invitations.filter((one) => one.address !== address);
          model.invitations.push({ address, roles, sender, sentAt: model.now });
        },
      });
    },
  ],
  "withdraw an invitation to the app": [
    3,
    (world) => {
      const { dice, model } = world;
      const { address } = dice.one(model.invitations) ?? {};
      if (!address) return undefined;
      const step = byAdmin(world, {
        words: `withdraws the invitation of ${address}`,
        action: "withdrawInvitation",
        fields: { id: address },
        call: (admin) => admin.withdrawInvitation(address),
        rule: () =>
          (model.invitations = model.invitations.filter((one) => one.address !== address)),
      });
      return { ...step, canWait: false };
    },
  ],
  import: [2, importUser],
};
