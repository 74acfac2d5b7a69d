import type { ReactNode } from "react";
import { Confirm } from "@/app/_components/confirm";
import { href } from "@/app/_components/href";
import { Row } from "@/app/_components/section";
import { ShownTo } from "@/app/_components/shown-to";
import { deleteAccount } from "../actions";

export function YourData(): ReactNode {
  return (
    <ul className="divide-y divide-line">
      <Row
        title="Download my data"
        action={
          <a href={href("/api/account")} download className="button">
            Download
          </a>
        }
      >
        A copy of your account and its data, as JSON.
      </Row>
      <Row
        title="Delete my account"
        action={
          <Confirm label="Delete account" question="Delete your account?" action={deleteAccount}>
            Your profile, sign-in methods, devices and activity will be removed. This cannot be
            undone.
            <ShownTo />
          </Confirm>
        }
      >
        Removes your account and its data.
      </Row>
    </ul>
  );
}
