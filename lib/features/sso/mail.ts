// Emails to an organization's owners about its connection.
import { findUsers } from "../../accounts/users";
import type { Actor } from "../../changes/actor";
import { mailboxOf } from "../../mail/address";
import type { Translator } from "../../messages/translator";
import { compose, siteNameOf } from "../../notices/compose";
import { withoutLinks } from "../../notices/no-links";
import type { App } from "../../runtime/app";
import { bestEffort } from "../../runtime/failures";
import type { ConnectionRow } from "../../store/schema";
import { ssoPath } from "../organizations/access-steps";
import { labelOf } from "../organizations/log";
import { activeOwners, findOrganization } from "../organizations/records";
import { hostOf, settingsOf } from "./records";

const MAX_OWNERS = 20;

/** False if it is worth another try. `paragraphsIn` is given the organization's name. */
export async function mailOwners(
  app: App,
  id: string,
  subject: "mail.certificate.subject" | "mail.connection.subject",
  paragraphsIn: (t: Translator, organization: string) => string[],
  exceptUserId?: string,
): Promise<boolean> {
  const [{ outbox }, db] = [app, await app.store.open()];
  const organization = await findOrganization(db, { id });
  if (!outbox || !organization) return true;
  const t = withoutLinks(app.languages.fallback);
  const wording = compose(t, t(subject, { site: siteNameOf(app) }), [
    ...paragraphsIn(t, organization.name),
    { link: app.settings.url + ssoPath(organization.slug) },
  ]);
  const sent: boolean[] = [];
  for (const owner of await findUsers(db, await activeOwners(db, id, MAX_OWNERS))) {
    const to = owner.id !== exceptUserId && owner.email_verified && mailboxOf(owner.email ?? "");
    if (to)
      sent.push(
        await bestEffort(app, "an email to an owner", () => outbox.mailer.send({ to, ...wording })),
      );
  }
  return sent.length === 0 || sent.includes(true);
}

/** Whoever decides what the connection trusts can enter its people's accounts, so the other owners hear of it. */
export async function tellOfChange(
  { app, session, admin }: Actor,
  row: ConnectionRow,
): Promise<void> {
  if (!app.outbox?.securityNotices) return;
  const user = admin ? undefined : session?.user;
  const paragraphsIn = (t: Translator, organization: string): string[] => {
    const actor = user ? labelOf(user) : t("org.log.appAdmin");
    return [t("mail.connection.text", { actor, organization, host: hostOf(settingsOf(row)) })];
  };
  await mailOwners(app, row.organization_id, "mail.connection.subject", paragraphsIn, user?.id);
}
