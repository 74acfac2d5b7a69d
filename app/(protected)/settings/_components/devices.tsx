import type { ReactNode } from "react";
import { Confirm } from "@/app/_components/confirm";
import { DeviceRow } from "@/app/_components/device-row";
import { deviceName } from "@/app/_components/names";
import { Footer } from "@/app/_components/section";
import { ShownTo } from "@/app/_components/shown-to";
import { endOtherSessions, endSession } from "../actions";
import type { View } from "./view";

export function Devices({ account, providers, now }: View): ReactNode {
  const sessions = account.sessions.toSorted((a, b) => Number(b.isCurrent) - Number(a.isCurrent));
  return (
    <>
      <ul className="divide-y divide-line">
        {sessions.map((session) => {
          const name = deviceName(session) ?? "Unknown device";
          return (
            <DeviceRow
              key={session.id}
              session={session}
              providers={providers}
              now={now}
              action={
                !session.isCurrent && (
                  <Confirm
                    label="Sign out"
                    subject={name}
                    question={`Sign out ${name}?`}
                    action={endSession}
                    fields={{ id: session.id }}
                  >
                    Whoever uses that device will have to sign in again.
                    <ShownTo />
                  </Confirm>
                )
              }
            />
          );
        })}
      </ul>
      {sessions.length > 1 && (
        <Footer>
          <Confirm
            label="Sign out all others"
            question="Sign out all other devices?"
            action={endOtherSessions}
          >
            You will stay signed in here, and nowhere else.
            <ShownTo />
          </Confirm>
        </Footer>
      )}
    </>
  );
}
