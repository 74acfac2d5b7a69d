import type { ReactNode } from "react";
import { Avatar, displayName } from "@/app/_components/avatar";
import { accountName, isPasskey, providerOf } from "@/app/_components/names";
import { Footer } from "@/app/_components/section";
import { ShownTo } from "@/app/_components/shown-to";
import { SubmitButton } from "@/app/_components/submit-button";
import { MAX_NAME_LENGTH } from "@/lib/auth/pages";
import { saveProfile } from "../actions";
import type { View } from "./view";

export function Profile({ account: { user, identities }, providers }: View): ReactNode {
  const sources = identities.filter((identity) => !isPasskey(identity));
  return (
    <form action={saveProfile} className="divide-y divide-line">
      <div className="grid grid-cols-1 gap-4 p-4 sm:grid-cols-2 sm:p-5">
        <div className="col-span-full flex items-center gap-3">
          <Avatar user={user} className="size-11 text-sm" />
          <div className="min-w-0 text-sm wrap-anywhere">
            <p className="line-clamp-2 font-medium">{displayName(user)}</p>
            {displayName(user) !== user.email && (
              <p className="text-muted">{user.email ?? "No email address"}</p>
            )}
          </div>
        </div>
        <label className="field">
          Name
          <input
            name="name"
            defaultValue={user.name ?? ""}
            maxLength={MAX_NAME_LENGTH}
            autoComplete="name"
            aria-describedby="name-hint"
            className="input"
          />
        </label>
        {sources.length > 1 && (
          <label className="field">
            Picture and email from
            <select
              name="id"
              defaultValue={sources.find((identity) => identity.suppliesProfile)?.id}
              className="input"
            >
              {sources.map((identity) => (
                <option key={identity.id} value={identity.id}>
                  {providerOf(providers, identity.provider).name} · {accountName(identity)}
                </option>
              ))}
            </select>
          </label>
        )}
      </div>
      <Footer>
        <p id="name-hint" className="grow basis-40 text-muted text-xs">
          Clear the name to use the one from your sign-in.
        </p>
        <SubmitButton className="button button-primary" aria-label="Save profile">
          Save
        </SubmitButton>
      </Footer>
      <ShownTo />
    </form>
  );
}
