import type { ReactNode } from "react";
import { Confirm } from "@/app/_components/confirm";
import { HiddenFields } from "@/app/_components/hidden-fields";
import { Row, Section } from "@/app/_components/section";
import { ShownTo } from "@/app/_components/shown-to";
import { SubmitButton } from "@/app/_components/submit-button";
import type { OrganizationSummary } from "@/lib/auth/pages";
import { liftRequirements, tieProvider } from "../actions";

interface Props {
  organization: OrganizationSummary;
  providers: { id: string; name: string; domains: string[] }[];
}

export function Provider({
  organization: { id, provider, requires },
  providers,
}: Props): ReactNode {
  const tied = providers.find((one) => one.id === provider);
  const required = [
    requires.provider && "its provider",
    requires.secondFactor && "a second factor",
  ].filter(Boolean);
  return (
    <Section
      id="provider"
      title="Its own provider"
      about="Everyone who signs in with it becomes a member, so choose only one that this customer alone uses."
    >
      <form action={tieProvider} className="flex flex-wrap items-end gap-3 p-4 sm:p-5">
        <HiddenFields organization={id} />
        <div className="field grow basis-56">
          <label htmlFor="tied">Provider</label>
          <select id="tied" name="provider" defaultValue={provider ?? ""} className="input">
            <option value="">None</option>
            {provider && !tied && (
              <option value={provider}>{`${provider} (no longer set up)`}</option>
            )}
            {providers.map((one) => (
              <option key={one.id} value={one.id}>
                {one.name}
              </option>
            ))}
          </select>
        </div>
        <SubmitButton>Save provider</SubmitButton>
        {tied?.domains.length === 0 && (
          <p className="basis-full text-sm text-warning">
            {tied.name} has no <code>domains</code> set, so its users cannot accept other
            organizations' invitations, and the rest of the app believes it about any email address.
            List the customer's domains.
          </p>
        )}
        <ShownTo />
      </form>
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
                <ShownTo />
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
