import type { ReactNode } from "react";
import { Confirm } from "@/app/_components/confirm-dialog";
import { Select } from "@/app/_components/fields";
import { Form } from "@/app/_components/form";
import { Row, Section } from "@/app/_components/section";
import { SubmitButton } from "@/app/_components/submit-button";
import type { OrganizationSummary } from "@/lib/auth/pages";
import { liftRequirements, tieProvider } from "../actions";
import { type CustomerProvider, takenBy } from "../customers";

interface Props {
  organization: OrganizationSummary;
  providers: { id: string; name: string; domains: string[] }[];
  customers?: CustomerProvider[];
  isRegistrationOpen?: boolean;
}

function whoCanRegister(name: string, isRegistrationOpen: boolean, opens: boolean): string {
  if (isRegistrationOpen)
    return `Registration is open now, so new users of ${name} can register and join.`;
  return opens
    ? `Registration is closed now, but new users of ${name} can register and join.`
    : `Registration is closed now, so new users of ${name} are refused unless they are invited.`;
}

export function Provider({
  organization: { id, provider, requires, opensRegistration },
  providers,
  customers = [],
  isRegistrationOpen,
}: Props): ReactNode {
  const tied = providers.find((one) => one.id === provider);
  const sharedWith = provider && takenBy(customers, provider, id);
  const required = [
    requires.provider && "its provider",
    requires.secondFactor && "a second factor",
  ].filter(Boolean);
  return (
    <Section
      id="provider"
      title="Its own provider"
      about="Users who sign in with it become members, so choose one that this customer alone uses. The admin who ties it does not join by it."
    >
      <Form
        action={tieProvider}
        className="flex flex-wrap items-end gap-3 p-4 sm:p-5"
        fields={{ organization: id, ask: "1" }}
      >
        <div className="field min-w-0 grow basis-56">
          <label htmlFor="tied">Provider</label>
          <Select id="tied" name="provider" defaultValue={provider ?? ""}>
            <option value="">None</option>
            {provider && !tied && (
              <option value={provider}>
                {provider.startsWith("sso_")
                  ? "Its own connection"
                  : `${provider} (no longer set up)`}
              </option>
            )}
            {providers.map((one) => {
              const others = one !== tied && takenBy(customers, one.id, id);
              return (
                <option key={one.id} value={one.id}>
                  {others ? `${one.name} (taken by ${others})` : one.name}
                </option>
              );
            })}
          </Select>
        </div>
        <div className="field grow basis-56">
          <label htmlFor="registration">While registration is closed</label>
          <Select
            id="registration"
            name="registration"
            defaultValue={opensRegistration ? "open" : "closed"}
          >
            <option value="closed">Its new users need an invitation</option>
            <option value="open">Its new users may register</option>
          </Select>
        </div>
        <SubmitButton>Save provider</SubmitButton>
        {isRegistrationOpen !== undefined && (
          <p className="basis-full text-muted-foreground text-sm">
            {tied
              ? whoCanRegister(tied.name, isRegistrationOpen, opensRegistration)
              : `Registration is ${isRegistrationOpen ? "open" : "closed"} now.`}
          </p>
        )}
        {sharedWith && (
          <p className="basis-full text-sm text-warning wrap-anywhere">
            It is also the provider of {sharedWith}, so each organization's staff join the other.
            Its new users can register if any of them allows that.
          </p>
        )}
        {tied?.domains.length === 0 && (
          <p className="basis-full text-sm text-warning">
            {tied.name} has no <code>domains</code> set, so its email addresses count as unverified
            everywhere but in this organization's own invitations. Its users get no security emails,
            and do not pass <code>allowedEmailDomains</code>. List the customer's domains.
          </p>
        )}
      </Form>
      {required.length > 0 && (
        <ul>
          <Row
            title={`It requires ${required.join(" and ")}`}
            action={
              <Confirm
                label="Lift requirements"
                question="Lift this organization's requirements?"
                action={liftRequirements}
                fields={{ organization: id }}
              >
                Its members will get in with any sign-in, until an owner sets them again.
              </Confirm>
            }
          >
            Its owners chose that. Lift it only if they are shut out.
          </Row>
        </ul>
      )}
    </Section>
  );
}
