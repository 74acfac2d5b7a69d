// What each page under /org is given.

import type { Route } from "next";
import { notFound, redirect } from "next/navigation";
import { unmetRequirement } from "../../access/judge";
import { proofOf } from "../../access/session-lookup";
import { isConnectionId, providerLabel } from "../../accounts/connections";
import type { Consequences } from "../../changes/change";
import { pageWith, typedInDraft } from "../../http/forms/page";
import { requireSession } from "../../http/next-session";
import { getTranslator } from "../../http/page-language";
import { isWorking, type SignInMethod } from "../../methods/method";
import { methodOfKind } from "../../methods/methods";
import { isMailOn } from "../../notices/compose";
import { AuthError } from "../../protocol/errors";
import type { App } from "../../runtime/app";
import type { Organization } from "../../runtime/auth-config";
import { currentApp } from "../../runtime/current-app";
import type { Session } from "../../runtime/current-session";
import { isWithin, pathWith, returnPathIn } from "../../session/return-to";
import { type AccessStep, providerStep, secondFactorStep, ssoPath } from "./access-steps";
import { listSent, type SentInvitation } from "./invite";
import { usersCanCreate } from "./lifecycle";
import { listMembers, type MemberPage } from "./member-list";
import { previewLeaving, type SettingsPreviews, settingsPreviews } from "./previews";
import { listReceived, type ReceivedInvitation, requireInvitation } from "./received";
import {
  findMembership,
  listMemberships,
  type MembershipRow,
  type OwnOrganization,
  organizationOf,
  requirementsOf,
  twoActiveOwners,
} from "./records";
import {
  type Membership,
  membershipOf,
  requireMemberSession,
  requireMembershipRow,
} from "./require-member";
import { isAtLeast, knownRoles, mayManage, type RoleChoices, roleChoicesAmong } from "./roles";
import { findSpent } from "./spent-invitations";

type Query = Record<string, string | undefined>;
type ShownProvider = Pick<SignInMethod, "id" | "name" | "mark">;

export interface OwnOrganizations {
  organizations: OwnOrganization[];
  canCreate: boolean;
}

/** The signed-in user's. Undefined while the feature is off. */
export async function getOrganizations(): Promise<OwnOrganizations | undefined> {
  const { user } = await requireSession();
  const app = currentApp();
  if (!app.settings.organizations) return undefined;
  const organizations = await listMemberships(await app.store.open(), user.id);
  return { organizations, canCreate: usersCanCreate(app) };
}

async function requireFeature(): Promise<[App, Session]> {
  const session = await requireSession();
  const app = currentApp();
  return app.settings.organizations ? [app, session] : notFound();
}

export async function organizationsPage(): Promise<
  OwnOrganizations & { invitations: ReceivedInvitation[]; now: number }
> {
  const [app, { user }] = await requireFeature();
  const db = await app.store.open();
  return {
    organizations: await listMemberships(db, user.id),
    canCreate: usersCanCreate(app),
    invitations: await listReceived(app, db, user.id),
    now: app.now(),
  };
}

/** Answers 404 where users cannot create one. */
export async function newOrganizationPage(): Promise<void> {
  const [app] = await requireFeature();
  if (!usersCanCreate(app)) notFound();
}

export type InvitationPage =
  { invitation: ReceivedInvitation } | { error: "invitation_ended" | "invitation_not_yours" };

export async function invitationPage(given: string): Promise<InvitationPage> {
  const [app, { user }] = await requireFeature();
  // A mail program may leave a full stop or a bracket on a link.
  const [db, id] = [await app.store.open(), /^[\w-]*/.exec(given)?.[0] ?? ""];
  try {
    await requireInvitation(app, db, user.id, id);
  } catch (error) {
    if (!(error instanceof AuthError)) throw error;
    if (error.code === "invitation_not_yours") return { error: error.code };
  }
  const [invitation] = await listReceived(app, db, user.id, { id });
  if (invitation) return { invitation };
  const joined = await findMembership(db, user.id, "id", (await findSpent(db, id)) ?? "");
  return joined ? redirect(`/org/${joined.slug}` as Route) : { error: "invitation_ended" };
}

export interface OrganizationSettings extends Membership, SettingsPreviews {
  members: MemberPage;
  /** Those that this user may give and take. Empty for anyone below an admin. */
  manageableRoles: string[];
  /** The same, told apart. */
  roleChoices: RoleChoices;
  mayManage(role: string): boolean;
  /** Empty for anyone below an admin. */
  invitations: SentInvitation[];
  sendsEmail: boolean;
  isLastOwner: boolean;
  provider?: ShownProvider;
  requires: Record<"provider" | "secondFactor", boolean>;
  offersSecondFactor: boolean;
  hasApiTokens: boolean;
  hasApps: boolean;

  /** After `would_lock_out`: how to get the sign-in that was to be required, and come back. */
  remedy?: { step: AccessStep; returnTo: string };
  now: number;
}

export async function organizationSettingsPage(
  slug: string,
  query: Query,
): Promise<OrganizationSettings> {
  const { session, row } = await requireMemberSession("slug", slug);
  const [app, { user }, { id, role }] = [currentApp(), session, row];
  const [db, members] = [await app.store.open(), await listMembers(app, id, query)];
  const manageableRoles = knownRoles(app).filter((other) => mayManage(role, other));
  return {
    ...(await settingsPreviews({ app, session }, row, members.items, query, await getTranslator())),
    ...membershipOf({ session, row }),
    members,
    manageableRoles,
    roleChoices: roleChoicesAmong(manageableRoles),
    mayManage: (other) => mayManage(role, other),
    invitations: isAtLeast(role, "admin") ? await listSent(app, db, id) : [],
    sendsEmail: isMailOn(app),
    isLastOwner:
      role === "owner" && (await twoActiveOwners(db, id)).every((owner) => owner === user.id),
    provider: row.provider ? shownProvider(app, row.provider) : undefined,
    requires: {
      provider: row.requires_provider === 1,
      secondFactor: row.requires_second_factor === 1,
    },
    offersSecondFactor: app.settings.twoFactor || row.requires_second_factor === 1,
    hasApiTokens: app.settings.apiTokens,
    hasApps: app.settings.oauthServer,

    remedy: query.error === "would_lock_out" ? await remedyFor(app, session, row) : undefined,
    now: app.now(),
  };
}

async function remedyFor(
  app: App,
  session: Session,
  row: MembershipRow,
): Promise<OrganizationSettings["remedy"]> {
  const returnTo = `${await pageWith({ error: undefined, resumed: "1" })}#security`;
  const wantsProvider = (await typedInDraft("provider")).length > 0;
  const step =
    row.provider && wantsProvider && proofOf(session).provider !== row.provider
      ? await providerStep(app, session, row.provider, returnTo)
      : secondFactorStep(app, returnTo);
  return step && { step, returnTo };
}

function shownProvider({ providers }: App, id: string): ShownProvider {
  const { name = providerLabel(id), mark } = providers.get(id) ?? {};
  return { id, name, mark };
}

export interface AccessPage {
  organization: Organization;
  /** Absent if it is a second factor that is lacking. */
  provider?: ShownProvider;
  /** Absent if the app no longer offers what the organization requires. */
  step?: AccessStep;
  /** For a member who has a passkey, where a second factor is lacking. */
  passkeyPath?: string;
  /** For an owner, who can get to the connection's settings without it. */
  mendingPath?: string;
  /** An admin is viewing the app as this member, and can take no step for them. */
  isImpersonated: boolean;
  /** What leaving the organization would do. */
  leaving: Consequences;
  /** This page, which a link leads back to. */
  here: string;
}

/** For a member whose sign-in lacks what the organization requires. It sends everyone else on. */
export async function accessPage(slug: string, query: Query): Promise<AccessPage> {
  const { session, row } = await requireMembershipRow("slug", slug);
  const app = currentApp();
  const asked = returnPathIn(query.returnTo, app.settings);
  const returnTo = asked && !isWithin(asked, "/org/access") ? asked : `/org/${row.slug}`;
  const lacking =
    unmetRequirement(requirementsOf(row), proofOf(session)) ?? redirect(returnTo as Route);
  const page = {
    organization: organizationOf(row),
    leaving: await previewLeaving({ app, session }, row, await getTranslator()),
    here: pathWith(`/org/access/${row.slug}`, { returnTo }),
    isImpersonated: session.impersonator !== undefined,
  };
  if (lacking === "organization_second_factor") {
    if (page.isImpersonated) return page;
    const hasPasskey =
      isWorking(methodOfKind(app, "passkey")) &&
      session.identities.some((one) => one.provider === "passkey");
    const again = { error: "reauthentication_required", anyMethod: "1", returnTo };
    return {
      ...page,
      step: secondFactorStep(app, returnTo),
      // A passkey's session is not the provider's, so it would only lead back here.
      passkeyPath: hasPasskey && !row.requires_provider ? pathWith("/login", again) : undefined,
    };
  }

  const provider = shownProvider(app, row.provider ?? "");
  if (page.isImpersonated) return { ...page, provider };
  const mayMend = row.role === "owner" && isConnectionId(provider.id) && app.settings.sso;
  const mendingPath = mayMend ? ssoPath(row.slug) : undefined;
  return {
    ...page,
    provider,
    step: await providerStep(app, session, provider.id, returnTo),
    mendingPath,
  };
}
