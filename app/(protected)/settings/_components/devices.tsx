import type { ReactNode } from "react";
import { Badge } from "@/app/_components/badge";
import { Icon } from "@/app/_components/icon";
import { RelativeTime } from "@/app/_components/relative-time";
import { endOtherSessions, endSession } from "../actions";
import { Confirm } from "./confirm";
import { Row } from "./section";
import { deviceName, providerOf, type View } from "./view";

export function Devices({ account, providers, now }: View): ReactNode {
  const sessions = account.sessions.toSorted((a, b) => Number(b.isCurrent) - Number(a.isCurrent));
  return (
    <>
      <ul className="divide-y divide-line">
        {sessions.map((session) => {
          const name = deviceName(session) ?? "Unknown device";
          return (
            <Row
              key={session.id}
              lead={
                <Icon
                  name={session.isHandheld ? "phone" : "desktop"}
                  className="size-8 rounded-lg bg-well p-1.5 text-muted"
                />
              }
              title={
                <>
                  {name}
                  {session.isCurrent && <Badge tone="accent">This device</Badge>}
                </>
              }
              action={
                !session.isCurrent && (
                  <Confirm
                    label="Sign out"
                    subject={name}
                    question={`Sign out ${name}?`}
                    action={endSession}
                    id={session.id}
                  >
                    Whoever uses that device will have to sign in again.
                  </Confirm>
                )
              }
            >
              <p className="text-xs">
                Through {providerOf(providers, session.provider).name} · Last seen{" "}
                <RelativeTime at={session.isCurrent ? now : session.lastSeenAt} now={now} />
              </p>
            </Row>
          );
        })}
      </ul>
      {sessions.length > 1 && (
        <div className="flex justify-end p-4 sm:px-5">
          <Confirm
            label="Sign out all others"
            question="Sign out all other devices?"
            action={endOtherSessions}
          >
            You will stay signed in here, and nowhere else.
          </Confirm>
        </div>
      )}
    </>
  );
}
