import type { ReactNode } from "react";
import { Confirm } from "@/app/_components/confirm";
import { ShownTo } from "@/app/_components/shown-to";
import type { Organization } from "@/lib/auth";
import { getTranslator } from "@/lib/auth/pages";
import { leaveOrganization } from "../actions";

export async function Leave({ id, name }: Organization): Promise<ReactNode> {
  const t = await getTranslator();
  return (
    <Confirm
      label={t("org.leave.button")}
      question={t("org.leave.question", { organization: name })}
      action={leaveOrganization}
      fields={{ organization: id }}
    >
      {t("org.leave.text")}
      <ShownTo />
    </Confirm>
  );
}
