import type { ReactNode } from "react";
import { Badge } from "@/app/_components/badge";
import { Confirm } from "@/app/_components/confirm-dialog";
import { ConnectionRow } from "@/app/_components/connection-row";
import { Input } from "@/app/_components/fields";
import { Form } from "@/app/_components/form";
import { Row, Section } from "@/app/_components/section";
import { SubmitButton } from "@/app/_components/submit-button";
import type { SsoOverview } from "@/lib/auth/pages";
import { removeConnection, removeDomain, vouchForDomain } from "../sso-actions";

type Props = SsoOverview & { organization: string; now: number };

export function Sso({ organization, domains, connection, now }: Props): ReactNode {
  return (
    <Section
      id="sso"
      title="Domains and single sign-on"
      about="Its owners set these up in its settings."
    >
      <ul className="divide-y divide-border empty:hidden">
        {connection && (
          <ConnectionRow
            connection={connection}
            now={now}
            action={
              <Confirm
                label="Remove"
                subject="the connection"
                question="Remove this organization's connection?"
                action={removeConnection}
                fields={{ organization, connection: connection.id }}
              >
                The sessions and API tokens that came by it end. Everyone stays a member, and can
                get back in by proving their email address.
              </Confirm>
            }
          />
        )}
        {domains.map(({ domain, isProven }) => (
          <Row
            key={domain}
            title={
              <>
                {domain} {!isProven && <Badge tone="warn">Not proven yet</Badge>}
              </>
            }
            action={
              <Confirm
                label="Remove"
                subject={domain}
                question={`Remove the domain ${domain}?`}
                action={removeDomain}
                fields={{ organization, domain }}
              >
                The sessions and API tokens that came by single sign-on for it end. Without its last
                domain, single sign-on turns off.
              </Confirm>
            }
          >
            {isProven
              ? "Its provider and its directory speak for addresses here."
              : "It has only asked for this one."}
          </Row>
        ))}
      </ul>
      <Form
        action={vouchForDomain}
        className="flex flex-wrap items-end gap-3 p-4 sm:p-5"
        fields={{ organization }}
      >
        <label className="field grow basis-56">
          Domain
          <Input
            name="domain"
            required
            placeholder="example.com"
            autoCapitalize="none"
            spellCheck={false}
          />
        </label>
        <SubmitButton>Vouch for it</SubmitButton>
        <p className="basis-full text-muted-foreground text-sm">
          Your word takes the place of a TXT record. Its owners can then sign in as any new address
          at that domain, and take its invitations.
        </p>
      </Form>
    </Section>
  );
}
