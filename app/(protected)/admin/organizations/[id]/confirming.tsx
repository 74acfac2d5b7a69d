// The second step of a form whose change would do more than meets the eye.
import type { ReactNode } from "react";
import { ConfirmCard } from "@/app/_components/confirm-card";
import { Consequence } from "@/app/_components/consequence";
import { href } from "@/app/_components/href";
import {
  adminPage,
  chosenRolesIn,
  listOfRoles,
  type OrganizationSummary,
  organizationsAdminPage,
  roleFields,
} from "@/lib/auth/pages";
import { nameOf } from "../../_components/user-list";
import { addMember, tieProvider } from "../actions";
import { type CustomerProvider, takenBy } from "../customers";

interface Props {
  organization: OrganizationSummary;
  providers: { id: string; name: string }[];
  customers: CustomerProvider[];
  path: string;
  query: Record<string, string | undefined>;
}

export function Confirming(props: Props): ReactNode {
  if (props.query.confirm === "role") return <NewRole {...props} />;
  return props.query.confirm === "provider" && <SharedProvider {...props} />;
}

async function NewRole({ organization: { id }, path, query }: Props): Promise<ReactNode> {
  const [{ who = "" }, roles] = [query, chosenRolesIn(query)];
  const [{ directory }, { organizations }] = [await adminPage(), await organizationsAdminPage()];
  // An old link may name someone who is gone.
  const user = await directory.findUser(who).catch(() => undefined);
  if (!user) return null;
  const consequences = (await organizations.preview(id, [user.id])).changeRole(user.id, roles);
  if (consequences.effects.length === 0) return null;
  return (
    <ConfirmCard
      question={`Change the role of ${nameOf(user)} to ${listOfRoles(roles)}?`}
      label="Change role"
      action={addMember}
      fields={{ organization: id, who: user.id, ...roleFields(roles) }}
      cancelHref={`${href(path)}#members`}
    >
      <Consequence of={consequences}>Nothing has been changed yet.</Consequence>
    </ConfirmCard>
  );
}

function SharedProvider({ organization, providers, customers, path, query }: Props): ReactNode {
  const provider = providers.find(({ id }) => id === query.provider);
  const others = provider && takenBy(customers, provider.id, organization.id);
  if (!provider || !others || provider.id === organization.provider) return null;
  const registration = query.registration === "open" ? "open" : "closed";
  const text = `Each organization's staff will join the other: whoever signs in with ${provider.name} becomes a member of ${organization.name}, and of ${others}.`;
  return (
    <ConfirmCard
      question={`Tie ${provider.name} to ${organization.name} too?`}
      label="Share the provider"
      action={tieProvider}
      fields={{ organization: organization.id, provider: provider.id, registration }}
      cancelHref={`${href(path)}#provider`}
    >
      <Consequence of={{ text, effects: [], announced: "" }}>
        It is the provider of {others} already.
        {registration === "open" &&
          " Its new users may register even while registration is closed."}
      </Consequence>
    </ConfirmCard>
  );
}
