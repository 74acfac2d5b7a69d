import type { ReactNode } from "react";
import { HiddenFields } from "@/app/_components/hidden-fields";
import { href } from "@/app/_components/href";
import { accountName } from "@/app/_components/names";
import { PasskeyButton } from "@/app/_components/passkey-button";
import { ShownTo } from "@/app/_components/shown-to";
import { SubmitButton } from "@/app/_components/submit-button";
import { type Identity, MAX_NAME_LENGTH } from "@/lib/auth/pages";
import { renamePasskey } from "../passkey-actions";

export function LinkEmail(): ReactNode {
  return (
    <form method="post" action={href("/api/auth/email/send")} className="flex gap-2">
      <HiddenFields purpose="link" />
      <input
        name="email"
        type="email"
        autoComplete="email"
        required
        aria-label="Email address to link"
        placeholder="Email address"
        className="input"
      />
      <button type="submit" className="button shrink-0">
        Send a code
      </button>
      <ShownTo />
    </form>
  );
}

export function AddPasskey({ userId = "" }: { userId?: string }): ReactNode {
  return (
    <PasskeyButton fields={{ purpose: "link", shownTo: userId }}>
      <input
        name="name"
        maxLength={MAX_NAME_LENGTH}
        autoComplete="off"
        aria-label="Name of a new passkey"
        placeholder="Passkey name"
        className="input"
      />
    </PasskeyButton>
  );
}

export function RenamePasskey({ identity }: { identity: Identity }): ReactNode {
  const name = accountName(identity);
  return (
    <details className="text-xs">
      <summary className="link inline-block py-1">Rename</summary>
      <form action={renamePasskey} className="mt-1.5 flex gap-2">
        <HiddenFields id={identity.id} />
        <input
          name="name"
          aria-label={`New name for ${name}`}
          defaultValue={name}
          maxLength={MAX_NAME_LENGTH}
          className="input"
        />
        <SubmitButton aria-label={`Rename ${name}`}>Save</SubmitButton>
        <ShownTo />
      </form>
    </details>
  );
}
