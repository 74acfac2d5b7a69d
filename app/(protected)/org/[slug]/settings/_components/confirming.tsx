import type { ReactNode } from "react";
import { ConfirmCard } from "@/app/_components/confirm-card";
import { Consequence } from "@/app/_components/consequence";
import { href } from "@/app/_components/href";
import { getTranslator, type OrganizationSettings, roleLabels } from "@/lib/auth/pages";
import { changeRole, setRequirements } from "../actions";

interface Props extends OrganizationSettings {
  path: string;
  query: Record<string, string | undefined>;
}

/** The second step of a new role or new requirements, where they would take something away. */
export async function Confirming({
  confirming,
  organization,
  provider,
  requires,
  path,
  query: { search = "", after = "" },
}: Props): Promise<ReactNode> {
  if (!confirming) return null;
  const t = await getTranslator();
  const fields = { organization: organization.id, search, after };
  const back = href(path, { search, after });
  const consequence = (
    <Consequence of={confirming.consequences}>{t("org.confirm.unsaved")}</Consequence>
  );

  if (confirming.change === "role") {
    const { memberId, memberName, roles, isOwn } = confirming;
    const names = { role: roleLabels(roles, t) };
    return (
      <ConfirmCard
        question={
          isOwn
            ? t("org.confirm.ownRole", names)
            : t("org.confirm.role", { ...names, name: memberName })
        }
        label={t("org.confirm.changeRole")}
        action={changeRole}
        fields={{ ...fields, id: memberId, ...confirming.fields }}
        cancelHref={`${back}#members`}
      >
        {isOwn && `${t("org.confirm.ownRoleText")} `}
        {consequence}
      </ConfirmCard>
    );
  }
  // The form below shows what is saved, so the card has to show what was chosen.
  const changed = (["provider", "secondFactor"] as const).filter(
    (name) => confirming[name] !== undefined,
  );
  const chosen = Object.entries({
    provider:
      (confirming.provider ?? requires.provider) &&
      t("org.security.provider", { provider: provider?.name ?? "" }),
    secondFactor:
      (confirming.secondFactor ?? requires.secondFactor) && t("org.security.secondFactor"),
  }).filter(([, label]) => label);
  return (
    <ConfirmCard
      question={t("org.confirm.requirements")}
      label={t("org.security.save")}
      action={setRequirements}
      fields={{
        ...fields,
        ...Object.fromEntries(changed.map((name) => [name, confirming[name] ? "on" : ""])),
      }}
      cancelHref={`${back}#security`}
    >
      {chosen.map(([name, label]) => (
        <span key={name} className="mb-2 ms-5 list-item list-disc text-foreground">
          {label}
        </span>
      ))}
      {consequence}
    </ConfirmCard>
  );
}
