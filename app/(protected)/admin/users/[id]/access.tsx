import type { ReactNode } from "react";
import { Confirm } from "@/app/_components/confirm";
import { HiddenFields } from "@/app/_components/hidden-fields";
import { RelativeTime } from "@/app/_components/relative-time";
import { Row } from "@/app/_components/section";
import { ShownTo } from "@/app/_components/shown-to";
import { SubmitButton } from "@/app/_components/submit-button";
import type { UserSummary } from "@/lib/auth";
import { nameOf } from "../../_components/user-list";
import { deleteUser, disableUser, enableUser } from "../../actions";

export function Access({ user, now }: { user: UserSummary; now: number }): ReactNode {
  const [name, fields] = [nameOf(user), { user: user.id }];
  return (
    <ul className="divide-y divide-border">
      {user.disabledAt ? (
        <Row
          title="Enable this user"
          action={
            <form action={enableUser}>
              <HiddenFields {...fields} />
              <SubmitButton>Enable</SubmitButton>
              <ShownTo />
            </form>
          }
        >
          Disabled <RelativeTime at={user.disabledAt} now={now} />. They will have to sign in again.
        </Row>
      ) : (
        <Row
          title="Disable this user"
          action={
            <Confirm
              label="Disable"
              question={`Disable ${name}?`}
              action={disableUser}
              fields={fields}
            >
              They will be signed out everywhere, and cannot sign in until you enable them.
              <ShownTo />
            </Confirm>
          }
        >
          Keeps them out, and keeps their data.
        </Row>
      )}
      <Row
        title="Delete this user"
        action={
          <Confirm
            label="Delete user"
            question={`Delete ${name}?`}
            action={deleteUser}
            fields={fields}
          >
            Their account and its data will be removed. This cannot be undone.
            <ShownTo />
          </Confirm>
        }
      >
        While registration is open, they can register again.
      </Row>
    </ul>
  );
}
