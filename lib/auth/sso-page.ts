// Puts the page together on which an organization's owner sets up single sign-on and a directory.
import { notFound } from "next/navigation";
import { proofOf } from "../access/session-lookup";
import type { Consequences } from "../changes/change";
import { removeDomain } from "../features/domains/manage";
import { type Domain, domainOfRow } from "../features/domains/records";
import { isOffered } from "../features/domains/set-up";
import { type AccessStep, providerStep, ssoPath } from "../features/organizations/access-steps";
import { previewOrganization } from "../features/organizations/change";
import { type GroupRole, groupRolesOf, mappableRoles } from "../features/organizations/group-roles";
import { setRequirements } from "../features/organizations/provider";
import { organizationOf } from "../features/organizations/records";
import {
  requireMembershipRow,
  requireOwnerSession,
} from "../features/organizations/require-member";
import { loadOrganization, type OrganizationEdit } from "../features/organizations/state";
import { type DirectoryStatus, directoryStatus } from "../features/scim/status";
import { removeConnection, turnOff } from "../features/sso/manage";
import { findProblem } from "../features/sso/problems";
import { findSlot } from "../features/sso/records";
import {
  type ConnectionUrls,
  type ConnectionView,
  urlsOf,
  viewConnection,
} from "../features/sso/view";
import { getTranslator } from "../http/page-language";
import { randomToken } from "../protocol/random";
import type { Organization } from "../runtime/auth-config";
import { currentApp } from "../runtime/current-app";

export interface SsoSection {
  /** False if the app's hook keeps the organization from setting it up. What is there can still be removed. */
  isOffered: boolean;
  id: string;
  urls: ConnectionUrls;
  connection?: ConnectionView;
  /** Why the last try at saving it has failed, in English. */
  problem?: string;
  isRequired: boolean;
  /** The provider that an admin of the app has tied, and whose place it would take. */
  tiedName?: string;
  /** Only those who are invited, or have an account, can sign in with it. */
  isRegistrationClosed: boolean;
  /** How the owner signs in with it, which they have to before they require it. */
  step?: AccessStep;
  consequences: Record<"require" | "turnOff" | "remove", Consequences>;
}

export interface SsoPage {
  organization: Organization;
  path: string;
  domains: (Domain & { removal: Consequences })[];
  /** Each of these two is absent while its feature is off. */
  sso?: SsoSection;
  directory?: DirectoryStatus & { isOffered: boolean; nonce: string };
  groupRoles: GroupRole[];
  mappableRoles: string[];
  now: number;
}

/** Answers 403 to a member who is no owner, and 404 while both features are off. */
export async function ssoPage(
  slug: string,
  query: Record<string, string | undefined>,
): Promise<SsoPage> {
  const { session, row } = await requireOwnerSession("slug", slug);
  const [app, t] = [currentApp(), await getTranslator()];
  const { settings } = app;
  if (!settings.sso && !settings.scim) notFound();
  const [db, actor, path] = [await app.store.open(), { app, session }, ssoPath(row.slug)];
  const state = await loadOrganization(app, db, row, { userIds: [session.user.id], isWhole: true });
  const preview = (edit: OrganizationEdit): Consequences =>
    previewOrganization(actor, state, edit, t);

  const ssoSection = async (): Promise<SsoSection> => {
    const { id, connection } = await findSlot(db, row.id);
    const lacksIt = row.provider === id && proofOf(session).provider !== id;
    return {
      isOffered: await isOffered(app, row, "sso"),
      id,
      urls: urlsOf(app, id),
      connection: connection && (await viewConnection(app, connection, t)),
      problem: await findProblem(actor, query.problem),
      isRequired: row.provider === id && row.requires_provider === 1,
      tiedName: app.providers.get(row.provider ?? "")?.name,
      isRegistrationClosed:
        !settings.registration && !(row.provider === id && row.opens_registration),
      step: lacksIt ? await providerStep(app, session, id, `${path}#turn-on`) : undefined,
      consequences: {
        require: preview(setRequirements({ provider: true })),
        turnOff: preview(turnOff()),
        remove: preview(removeConnection()),
      },
    };
  };
  const directory = settings.scim && {
    ...(await directoryStatus(app, db, row.id)),
    isOffered: await isOffered(app, row, "scim"),
    nonce: randomToken(),
  };
  return {
    organization: organizationOf(row),
    path,
    domains: (state.domains ?? []).map((one) => ({
      ...domainOfRow(one),
      removal: preview(removeDomain(one.domain)),
    })),
    sso: settings.sso ? await ssoSection() : undefined,
    directory: directory || undefined,
    groupRoles: groupRolesOf(row),
    mappableRoles: mappableRoles(app),
    now: app.now(),
  };
}

export interface SsoSummary {
  path: string;
  isDirectoryOnly: boolean;
  connection?: ConnectionView;
  now: number;
}

/** For the organization's settings. Undefined for anyone but an owner, and while both features are off. */
export async function ssoSummary(slug: string): Promise<SsoSummary | undefined> {
  const [{ row }, app] = [await requireMembershipRow("slug", slug), currentApp()];
  const { sso, scim } = app.settings;
  if (row.role !== "owner" || !(sso || scim)) return undefined;
  const { connection } = sso ? await findSlot(await app.store.open(), row.id) : {};
  return {
    path: ssoPath(row.slug),
    isDirectoryOnly: !sso,
    connection: connection && (await viewConnection(app, connection, await getTranslator())),
    now: app.now(),
  };
}
