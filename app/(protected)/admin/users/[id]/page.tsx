import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ActivityList } from "@/app/_components/activity-list";
import { Avatar } from "@/app/_components/avatar";
import { Badge } from "@/app/_components/badge";
import { Confirm } from "@/app/_components/confirm-dialog";
import { Consequence } from "@/app/_components/consequence";
import { DeviceRow } from "@/app/_components/device-row";
import { type QueryProps, queryOf } from "@/app/_components/href";
import { IdentityRow } from "@/app/_components/identity-row";
import { deviceName, isPasskey } from "@/app/_components/names";
import { RelativeTime } from "@/app/_components/relative-time";
import { Empty, Footer, Section } from "@/app/_components/section";
import { adminPage, notFoundIfUnknown } from "@/lib/auth/pages";
import { ActionList } from "../../_components/action-list";
import { AdminNotice } from "../../_components/admin-notice";
import { ConflictList } from "../../_components/conflict-list";
import { EmailOf, nameOf } from "../../_components/user-list";
import { endSession, signOutUser } from "../../actions";
import { Access } from "./access";
import { ApiTokens } from "./api-tokens";
import { ConnectedApps } from "./connected-apps";
import { Credentials } from "./credentials";
import { Impersonate } from "./impersonate";
import { Memberships } from "./memberships";
import { Release } from "./release";
import { Roles } from "./roles";

export const metadata: Metadata = { title: "User" };

const SHOWN = { sessions: 100, activity: 20 };

export default async function UserPage({
  params,
  searchParams,
}: QueryProps & { params: Promise<{ id: string }> }): Promise<ReactNode> {
  const { directory, status, adminId, previewUser, canImpersonate } = await adminPage();
  // An imported id may have characters that a URL escapes.
  const id = decodeURIComponent((await params).id);
  const details = await directory.readUser(id, SHOWN).catch(notFoundIfUnknown);
  const { user, identities, sessions, activity, conflicts } = details;
  const actions = await directory.listActions({ userId: user.id });
  const [name, isSelf] = [nameOf(user), user.id === adminId];
  const preview = await previewUser(user.id);
  // Spread, since an app's own copy of a section may not know all of these.
  const view = { ...status, user, isSelf, preview, userName: name, whose: "other" as const };
  const notice = {
    ...(await queryOf(searchParams)),
    passkeys: identities.some(isPasskey) ? "kept" : undefined,
  };

  return (
    <>
      <AdminNotice {...notice} path={`/admin/users/${user.id}`} />
      <div className="flex items-center gap-4">
        <Avatar user={user} className="size-14 text-lg" />
        <div className="min-w-0 wrap-anywhere">
          <h1 className="line-clamp-2 title">{name}</h1>
          <p className="flex flex-wrap items-center gap-x-2 text-muted-foreground text-sm">
            <span>
              <EmailOf user={user} />
            </span>
            {user.disabledAt && <Badge tone="bad">Disabled</Badge>}
            {isSelf && <Badge tone="accent">You</Badge>}
          </p>
          <p className="mt-1 text-muted-foreground text-xs">
            Joined <RelativeTime at={user.createdAt} now={status.now} /> ·{" "}
            <span className="select-all font-mono">{user.id}</span>
          </p>
        </div>
      </div>

      {conflicts.length > 0 && (
        <Section
          id="conflicts"
          title="Refused over this email address"
          about="Attach the account if it is the same person. Release the address if it is someone else."
        >
          <ConflictList {...view} conflicts={conflicts} status={status} />
        </Section>
      )}
      {canImpersonate && !isSelf && <Impersonate user={user} />}
      <Section id="roles" title="Roles" about="A change holds from the user's next request.">
        <Roles {...view} />
      </Section>
      <Section id="identities" title="Sign-in methods" about="The ways to sign in as this user.">
        <ul className="divide-y divide-border">
          {identities.map((identity) => (
            <IdentityRow
              key={identity.id}
              identity={identity}
              {...status}
              action={!isSelf && <Release {...view} identity={identity} />}
            />
          ))}
        </ul>
      </Section>
      <Credentials {...view} details={details} />
      <Memberships {...details} now={status.now} />
      <ConnectedApps {...details} now={status.now} />
      <ApiTokens {...details} now={status.now} />
      <Section id="devices" title="Devices" about="Where this user is signed in.">
        {sessions.length === 0 ? (
          <Empty>They are not signed in anywhere.</Empty>
        ) : (
          <>
            <ul className="divide-y divide-border">
              {sessions.map((session) => (
                <DeviceRow
                  key={session.id}
                  session={session}
                  {...status}
                  action={
                    <Confirm
                      label="Sign out"
                      subject={deviceName(session) ?? "Unknown device"}
                      question="Sign out this device?"
                      action={endSession}
                      fields={{ user: user.id, id: session.id }}
                    >
                      <Consequence of={preview.signOut(session.id)}>
                        {name} will have to sign in again there.
                      </Consequence>
                    </Confirm>
                  }
                />
              ))}
            </ul>
            <Footer>
              <Confirm
                label="Sign out everywhere"
                question={`Sign ${name} out everywhere?`}
                action={signOutUser}
                fields={{ user: user.id }}
              >
                <Consequence of={preview.signOut()}>
                  They can sign in again. To keep them out, disable them.
                </Consequence>
              </Confirm>
            </Footer>
          </>
        )}
      </Section>
      <Section id="activity" title="Recent activity" about="What this user has done.">
        <ActivityList {...view} activity={activity} />
      </Section>
      <Section id="log" title="Admin log" about="The latest changes that admins made to this user.">
        <ActionList actions={actions.items} now={status.now} />
      </Section>
      <Section id="access" title="Access" about="Keep this user out, for now or for good.">
        {isSelf ? <Empty>You cannot disable or delete yourself here.</Empty> : <Access {...view} />}
      </Section>
    </>
  );
}
