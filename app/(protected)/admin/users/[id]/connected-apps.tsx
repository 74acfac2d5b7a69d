import type { ReactNode } from "react";
import { GrantRow } from "@/app/_components/grant-row";
import { Empty, Section } from "@/app/_components/section";
import type { UserDetails } from "@/lib/auth/pages";
import { revokeApiToken } from "./actions";

export function ConnectedApps({
  user,
  connectedApps,
  now,
}: UserDetails & { now: number }): ReactNode {
  if (!connectedApps) return null;
  return (
    <Section
      id="apps"
      title="Connected apps"
      about="The apps that this user has allowed. Signing the user out does not disconnect them."
    >
      {connectedApps.length === 0 ? (
        <Empty>They have none.</Empty>
      ) : (
        <ul className="divide-y divide-border">
          {connectedApps.map((app) => (
            <GrantRow
              key={app.id}
              token={app}
              now={now}
              revoke={revokeApiToken}
              fields={{ user: user.id }}
            />
          ))}
        </ul>
      )}
    </Section>
  );
}
