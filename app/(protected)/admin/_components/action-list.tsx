import type { ReactNode } from "react";
import { RelativeTime } from "@/app/_components/relative-time";
import { Empty } from "@/app/_components/section";
import type { AdminAction } from "@/lib/auth";

const VERBS: Record<AdminAction["action"], string> = {
  grant: "granted a role to",
  revoke: "revoked a role of",
  disable: "disabled",
  enable: "enabled",
  sign_out: "signed out",
  delete: "deleted",
  invite: "invited",
  withdraw: "withdrew the invitation for",
  attach: "attached an account to",
  release: "released the email address of",
};

const REVOCATIONS: Record<NonNullable<AdminAction["revocation"]>, string> = {
  reset_second_factor: "reset the second factor of",
  revoke_api_token: "revoked an API token of",
};

export function ActionList({ actions, now }: { actions: AdminAction[]; now: number }): ReactNode {
  if (actions.length === 0) return <Empty>Nothing yet.</Empty>;
  return (
    <ol className="divide-y divide-border">
      {actions.map(({ id, actor, actorId, action, revocation, subject, userId, detail, at }) => (
        <li
          key={id}
          className="flex flex-wrap items-baseline justify-between gap-x-4 gap-y-0.5 px-4 py-3 text-sm sm:px-5"
        >
          <span className="min-w-0 text-muted-foreground wrap-anywhere">
            <bdi title={actorId ?? undefined} className="font-medium text-foreground">
              {actor}
            </bdi>{" "}
            {revocation ? REVOCATIONS[revocation] : VERBS[action]}{" "}
            <bdi title={userId ?? undefined} className="font-medium text-foreground">
              {subject}
            </bdi>
            {detail && !revocation && `: ${detail}`}
          </span>
          <span className="text-muted-foreground text-xs">
            <RelativeTime at={at} now={now} />
          </span>
        </li>
      ))}
    </ol>
  );
}
