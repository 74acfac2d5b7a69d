import type { ReactNode } from "react";
import { Confirm } from "@/app/_components/confirm-dialog";
import { Input } from "@/app/_components/fields";
import { Empty, Row, Section } from "@/app/_components/section";
import type { UserSummary } from "@/lib/auth";
import { nameOf } from "../../_components/user-list";

function obstacleTo({ grantedRoles, providerRoles, disabledAt }: UserSummary): string | undefined {
  if ([...grantedRoles, ...providerRoles].includes("admin"))
    return "The app cannot be viewed as an admin.";
  return disabledAt ? "The app cannot be viewed as a disabled user." : undefined;
}

export function Impersonate({ user }: { user: UserSummary }): ReactNode {
  const obstacle = obstacleTo(user);
  return (
    <Section id="support" title="Support" about="See what this user sees, to help them.">
      {obstacle ? (
        <Empty>{obstacle}</Empty>
      ) : (
        <ul>
          <Row
            title="Use the app in their name"
            action={
              <Confirm
                label="View as this user"
                question={`View the app as ${nameOf(user)}?`}
                action="/api/auth/impersonation"
                fields={{ user: user.id }}
                isCalm
              >
                They will see in their activity that you did, and other admins will see your reason.
                You cannot change how they sign in. An organization that requires its own provider
                stays closed to you, and one that requires a second factor asks for yours.
                <label htmlFor="reason" className="mt-4 block font-medium text-foreground">
                  Reason
                  <Input
                    id="reason"
                    name="reason"
                    required
                    pattern=".*\S.*"
                    maxLength={200}
                    autoComplete="off"
                    className="input mt-1.5 font-normal"
                  />
                </label>
              </Confirm>
            }
          >
            It lasts an hour at most, in every tab of this browser.
          </Row>
        </ul>
      )}
    </Section>
  );
}
