import type { ReactNode } from "react";
import { Empty, Section } from "@/app/_components/section";
import { TokenRow } from "@/app/_components/token-row";
import type { UserDetails } from "@/lib/auth/pages";
import { revokeApiToken } from "./actions";

export function ApiTokens({ user, apiTokens, now }: UserDetails & { now: number }): ReactNode {
  if (!apiTokens) return null;
  return (
    <Section
      id="tokens"
      title="API tokens"
      about="Signing the user out does not end these. While the user is disabled, none works."
    >
      {apiTokens.length === 0 ? (
        <Empty>They have none.</Empty>
      ) : (
        <ul className="divide-y divide-border">
          {apiTokens.map((token) => (
            <TokenRow
              key={token.id}
              token={token}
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
