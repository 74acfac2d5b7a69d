import type { ReactNode } from "react";
import { Confirm } from "@/app/_components/confirm";
import { ShownTo } from "@/app/_components/shown-to";
import type { Identity } from "@/lib/auth/pages";
import { releaseAddressOf } from "./actions";

export function Release({
  identity,
  userName,
}: {
  identity: Identity;
  userName: string;
}): ReactNode {
  const { email, email_verified } = identity.claims;
  if (!email || !email_verified) return null;
  return (
    <Confirm
      label="Release"
      subject={email}
      question={`Has ${email} passed to someone else?`}
      action={releaseAddressOf}
      fields={{ user: identity.userId, id: email }}
    >
      It will no longer count as verified for {userName}, and a code sent to it will not sign them
      in. Devices that used such a code are signed out. This cannot be undone.
      <ShownTo />
    </Confirm>
  );
}
