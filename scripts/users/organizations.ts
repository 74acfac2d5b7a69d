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
    about: "Make a user a member, or with --role change a member's role",
    isChange: true,
    async run(admin, [slug = "", who = ""], { role: [role, ...more] = [], "dry-run": isDry }) {
      if (more.length > 0) throw new Error("A member has one role, so give --role once.");
      const [{ id }, user] = [await admin.organizations.find({ slug }), await admin.findUser(who)];
      if (isDry) {
        const preview = await admin.organizations.preview(id, [user.id]);
        const change = preview.changeRole(user.id, role ?? "member");
        const withRole = `the role ${role ?? "member"}`;
        // Joining takes nothing away.
        if (change.refusal === "member_unknown")
          return dryRun(`add ${who} to ${slug}, with ${withRole}`, { text: "", effects: [] });
        if (role === undefined)
          throw new AuthError("already_member", "that user is a member already");
        return dryRun(`give ${who} ${withRole} in ${slug}`, change);
      }
      await admin.organizations.addMember(id, user.id, role);
      const result = { organizationId: id, userId: user.id, role: role ?? "member" };
      return { result, lines: [`${who} is in ${slug}, with the role ${result.role}.`] };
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
