import type { ReactNode } from "react";
import { Badge } from "@/app/_components/badge";
import { href } from "@/app/_components/href";
import { ProviderMark } from "@/app/_components/provider-mark";
import { RelativeTime } from "@/app/_components/relative-time";
import { SubmitButton } from "@/app/_components/submit-button";
import { unlink } from "../actions";
import { Confirm } from "./confirm";
import { Row } from "./section";
import { accountName, providerOf, type View } from "./view";

export function Identities({ account: { identities }, providers, now }: View): ReactNode {
  return (
    <>
      <ul className="divide-y divide-line">
        {identities.map((identity) => {
          const provider = providerOf(providers, identity.provider);
          const { email, email_verified } = identity.claims;
          return (
            <Row
              key={identity.id}
              lead={<ProviderMark {...provider} />}
              title={provider.name}
              action={
                identity.canUnlink && (
                  <Confirm
                    label="Unlink"
                    subject={`${provider.name}, ${accountName(identity)}`}
                    question={`Unlink ${provider.name}?`}
                    action={unlink}
                    id={identity.id}
                  >
                    {accountName(identity)} will no longer sign you in, and other devices that used
                    it will be signed out.
                  </Confirm>
                )
              }
            >
              <p className="flex flex-wrap items-center gap-x-2 text-ink">
                <span className="line-clamp-2">{accountName(identity)}</span>
                {email &&
                  (email_verified ? (
                    <Badge tone="good">Verified</Badge>
                  ) : (
                    <Badge>Not verified</Badge>
                  ))}
              </p>
              <p className="mt-1 text-xs">
                Linked <RelativeTime at={identity.linkedAt} now={now} /> · Last used{" "}
                <RelativeTime at={identity.lastUsedAt} now={now} />
              </p>
              {!identity.canUnlink && (
                <p className="mt-1 text-xs">
                  This is your only way to sign in. Link another before you unlink it.
                </p>
              )}
            </Row>
          );
        })}
      </ul>

      <div className="p-4 sm:px-5">
        <h3 className="font-medium text-sm">Link another</h3>
        <div className="mt-2.5 flex flex-wrap gap-2">
          {providers
            .filter(({ canLink }) => canLink)
            .map(({ id, name, mark }) => (
              <form key={id} method="post" action={href(`/api/auth/link/${id}`)} data-leaves-page>
                {/* Or the provider would hand back the account that is linked already. */}
                {identities.some(({ provider }) => provider === id) && (
                  <input type="hidden" name="prompt" value="login" />
                )}
                <SubmitButton className="button py-1 pl-1" aria-label={`Link ${name}`}>
                  <ProviderMark name={name} mark={mark} />
                  {name}
                </SubmitButton>
              </form>
            ))}
        </div>
      </div>
    </>
  );
}
