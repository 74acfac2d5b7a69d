import type { Command } from "./commands";

export const organizationCommands: Record<string, Command> = {
  "org-create": {
    takes: ["<slug>", "<who>"],
    options: ["name"],
    about: "Create an organization, with this user as its owner",
    async run(admin, [slug = "", who = ""], { name }) {
      const owner = await admin.findUser(who);
      const result = await admin.organizations.create({ slug, name }, owner.id);
      return { result, lines: [`/org/${result.slug} is created, and ${who} is its owner.`] };
    },
  },

  "org-add": {
    takes: ["<slug>", "<who>"],
    options: ["role"],
    about: "Make a user a member, or with --role change a member's role",
    async run(admin, [slug = "", who = ""], { role: [role, ...more] = [] }) {
      if (more.length > 0) throw new Error("A member has one role, so give --role once.");
      const [{ id }, user] = [await admin.organizations.find({ slug }), await admin.findUser(who)];
      await admin.organizations.addMember(id, user.id, role);
      const result = { organizationId: id, userId: user.id, role: role ?? "member" };
      return { result, lines: [`${who} is in ${slug}, with the role ${result.role}.`] };
    },
  },

  "org-remove": {
    takes: ["<slug>", "<who>"],
    about: "Remove a member",
    async run(admin, [slug = "", who = ""]) {
      const [{ id }, user] = [await admin.organizations.find({ slug }), await admin.findUser(who)];
      await admin.organizations.removeMember(id, user.id);
      const result = { organizationId: id, removed: user.id };
      return { result, lines: [`${who} is no longer in ${slug}.`] };
    },
  },
};
