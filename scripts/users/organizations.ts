import { rolesIn } from "../../lib/changes/account-edits";
import { listOfRoles, mainRole, namedRoles, ranked } from "../../lib/features/organizations/roles";
import { AuthError } from "../../lib/protocol/errors";
import type { Command } from "./commands";
import { dryRun } from "./effects";

export const organizationCommands: Record<string, Command> = {
  "org-create": {
    takes: ["<slug>", "<who>"],
    options: ["name"],
    about: "Create an organization, with this user as its owner",
    isChange: true,
    async run(admin, [slug = "", who = ""], { name }) {
      const owner = await admin.findUser(who);
      const result = await admin.organizations.create({ slug, name }, owner.id);
      return { result, lines: [`/org/${result.slug} is created, and ${who} is its owner.`] };
    },
  },

  "org-add": {
    takes: ["<slug>", "<who>"],
    options: ["role", "dry-run"],
    about: "Make a user a member, or with --role replace a member's roles",
    isChange: true,
    async run(admin, [slug = "", who = ""], { role, "dry-run": isDry }) {
      const given = role?.flatMap(rolesIn);
      const roles = ranked(given ?? []);
      const withRole = `the ${namedRoles(roles).length > 1 ? "roles" : "role"} ${listOfRoles(roles)}`;
      const [{ id }, user] = [await admin.organizations.find({ slug }), await admin.findUser(who)];
      if (isDry) {
        const preview = await admin.organizations.preview(id, [user.id]);
        const change = preview.changeRole(user.id, given ?? "member");
        // Joining takes nothing away.
        if (change.refusal === "member_unknown")
          return dryRun(`add ${who} to ${slug}, with ${withRole}`, { text: "", effects: [] });
        if (role === undefined)
          throw new AuthError("already_member", "that user is a member already");
        return dryRun(`give ${who} ${withRole} in ${slug}`, change);
      }
      await admin.organizations.addMember(id, user.id, given);
      const result = { organizationId: id, userId: user.id, role: mainRole(roles), roles };
      return { result, lines: [`${who} is in ${slug}, with ${withRole}.`] };
    },
  },

  "org-remove": {
    takes: ["<slug>", "<who>"],
    options: ["dry-run"],
    about: "Remove a member",
    isChange: true,
    async run(admin, [slug = "", who = ""], { "dry-run": isDry }) {
      const [{ id }, user] = [await admin.organizations.find({ slug }), await admin.findUser(who)];
      if (isDry) {
        const preview = await admin.organizations.preview(id, [user.id]);
        return dryRun(`remove ${who} from ${slug}`, preview.removeMember(user.id));
      }
      await admin.organizations.removeMember(id, user.id);
      const result = { organizationId: id, removed: user.id };
      return { result, lines: [`${who} is no longer in ${slug}.`] };
    },
  },
};
