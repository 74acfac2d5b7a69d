// What the app's admins do to organizations.
import { admin, requireRole } from "../../../lib/auth";
import { requireSession } from "../rules/grants";
import { type Account, type Organization, refuseIf } from "../rules/model";
import {
  admitMember,
  dropOrganization,
  removeMember,
  requireSeat,
  tieProvider,
} from "../rules/organizations";
import { outcomeOfCall } from "../world/outcomes";
import { PROVIDERS } from "../world/settings";
import type { World } from "../world/world";
import { isAdmin } from "./admin";
import { someMember, someRoles } from "./members";
import { named, type Steps, someSession } from "./step";

interface Change {
  words: string;
  call(organizations: World["job"]["organizations"]): Promise<unknown>;
  rule(by?: Account): void;
}

export function byAdmin(draw: (one: Organization, world: World) => Change | undefined) {
  return (world: World, organization = world.dice.one(world.model.organizations)) => {
    const { dice, model } = world;
    const change = organization && draw(organization, world);
    if (!change) return undefined;
    const session = dice.chance(0.7) ? someSession(world, isAdmin) : undefined;
    const inSession = async () => change.call(admin(await requireRole("admin")).organizations);
    return {
      words: `${session ? named(session) : "a job"}, as the app's admin, ${change.words}`,
      isCall: true,
      by: () => session ?? "a job",
      send: () =>
        outcomeOfCall(() =>
          session ? world.open(session.browser, inSession) : change.call(world.job.organizations),
        ),
      rule() {
        if (session) requireSession(model, session);
        refuseIf(session && !isAdmin(session), "403");
        change.rule(session?.account);
      },
    };
  };
}

export const remove = (choose: typeof someMember) =>
  byAdmin((organization, world) => {
    const account = choose(world, organization);
    if (!account) return undefined;
    return {
      words: `removes ${account.name} from ${organization.slug}`,
      call: (organizations) => organizations.removeMember(organization.id, account.id),
      rule: () => removeMember(world.model, organization, account),
    };
  });

export const add = (choose: (world: World, one: Organization) => [Account?, roles?: string[]]) =>
  byAdmin((organization, world) => {
    const [{ id, slug }, [account, role]] = [organization, choose(world, organization)];
    if (!account) return undefined;
    return {
      words: `adds ${account.name} to ${slug} as ${role}`,
      call: (organizations) => organizations.addMember(id, account.id, role),
      rule() {
        refuseIf(organization.members.has(account), "already_member");
        requireSeat(organization);
        refuseIf(account.isDisabled, "account_disabled");
        admitMember(organization, account, role);
      },
    };
  });

export const organizationAdmin: Steps = {
  "add a member": [
    10,
    add(({ dice, model }, { members }) => {
      const account = dice.mostly(model.accounts, (one) => !members.has(one));
      return [account, !account || members.has(account) ? undefined : someRoles(dice)];
    }),
  ],
  "remove a member as the app's admin": [2, remove(someMember)],
  "tie a provider": [
    4,
    byAdmin((organization, { dice, model }) => {
      const provider = dice.one([...PROVIDERS, "company", "customer", "customer"]);
      const opensRegistration = dice.chance(0.4);
      if (provider === organization.provider) return undefined;
      return {
        words: `ties ${provider} to ${organization.slug}${opensRegistration ? ", open to all" : ""}`,
        call: (all) => all.tieProvider(organization.id, provider, { opensRegistration }),
        rule(by) {
          tieProvider(organization, provider, by);
          organization.opensRegistration = opensRegistration;
          model.distrusted.add(provider);
        },
      };
    }),
  ],
  "untie a provider": [
    1,
    byAdmin((organization) => ({
      words: `unties the provider of ${organization.slug}`,
      call: (organizations) => organizations.tieProvider(organization.id, null),
      rule: () => tieProvider(organization),
    })),
  ],
  "trust a provider again": [
    4,
    (world) => {
      const { dice, model } = world;
      const isTied = (id: string) => model.organizations.some(({ provider }) => provider === id);
      const provider = dice.mostly(model.distrusted, (id) => !isTied(id));
      if (!provider) return undefined;
      return {
        words: `a job trusts ${provider} again`,
        by: () => "a job",
        send: () => outcomeOfCall(() => world.job.organizations.trustProvider(provider)),
        rule() {
          refuseIf(isTied(provider), "nothing_pending");
          model.distrusted.delete(provider);
        },
      };
    },
  ],
  "lift requirements": [
    1,
    byAdmin((organization) => ({
      words: `lifts the requirements of ${organization.slug}`,
      call: (organizations) => organizations.liftRequirements(organization.id),
      rule: () => (organization.requires = {}),
    })),
  ],
  "delete an organization as the app's admin": [
    0.5,
    byAdmin((organization, { model }) => ({
      words: `deletes ${organization.slug}`,
      call: (organizations) => organizations.delete(organization.id),
      rule: () => dropOrganization(model, organization),
    })),
  ],
};
