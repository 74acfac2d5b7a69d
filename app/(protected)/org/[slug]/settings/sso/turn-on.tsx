import type { ReactNode } from "react";
import { Confirm } from "@/app/_components/confirm-dialog";
import { Consequence } from "@/app/_components/consequence";
import { Form } from "@/app/_components/form";
import { Empty, Row } from "@/app/_components/section";
import { SubmitButton } from "@/app/_components/submit-button";
import { getTranslator, type SsoPage, type SsoSection } from "@/lib/auth/pages";
import { StepButton } from "../../../_components/step-button";
import { requireSso, stopRequiring, turnOff, turnOn } from "./actions";

type Props = SsoPage & { sso: SsoSection };

export async function TurnOn(page: Props): Promise<ReactNode> {
  const t = await getTranslator();
  const { connection, tiedName, isRegistrationClosed, consequences, id } = page.sso;
  const fields = { organization: page.organization.id, connection: id };
  const hasPassed = connection?.trial && !connection.trial.problem;
  if (!connection?.isOn && !hasPassed) return <Empty>{t("sso.turnOn.notYet")}</Empty>;
  const closed = isRegistrationClosed && (
    <p className="mt-1 text-warning">{t("sso.turnOn.closed")}</p>
  );
  if (!connection?.isOn)
    return (
      <ul>
        <Row
          title={t("sso.turnOn.ready")}
          action={
            <Form action={turnOn} fields={fields}>
              <SubmitButton className="button button-primary">
                {t("sso.turnOn.button")}
              </SubmitButton>
            </Form>
          }
        >
          {t("sso.turnOn.readyText")}
          {tiedName && (
            <p className="mt-1 text-warning">{t("sso.turnOn.replaces", { provider: tiedName })}</p>
          )}
          {closed}
        </Row>
      </ul>
    );
  return (
    <ul className="divide-y divide-border">
      <Row
        title={t("sso.turnOn.isOn")}
        action={
          <Confirm
            label={t("sso.turnOff.button")}
            question={t("sso.turnOff.question")}
            action={turnOff}
            fields={fields}
          >
            <Consequence of={consequences.turnOff}>{t("sso.turnOff.text")}</Consequence>
          </Confirm>
        }
      >
        {t("sso.turnOn.isOnText")}
        {closed}
      </Row>
      <Requirement {...page} fields={fields} />
    </ul>
  );
}

async function Requirement({
  path,
  sso: { isRequired, step, consequences },
  fields,
}: Props & { fields: Record<string, string> }): Promise<ReactNode> {
  const t = await getTranslator();
  if (isRequired)
    return (
      <Row
        title={t("sso.require.isRequired")}
        action={
          <Form action={stopRequiring} fields={fields}>
            <SubmitButton>{t("sso.require.stop")}</SubmitButton>
          </Form>
        }
      >
        {t("sso.require.text")}
      </Row>
    );
  return (
    <Row
      title={t("sso.require.isOptional")}
      action={
        step ? (
          <StepButton step={step} provider="SSO" returnTo={`${path}#turn-on`} className="button" />
        ) : (
          <Confirm
            label={t("sso.require.button")}
            question={t("sso.require.question")}
            action={requireSso}
            fields={fields}
            isCalm
          >
            <Consequence of={consequences.require}>{t("sso.require.text")}</Consequence>
          </Confirm>
        )
      }
    >
      {t(
        step
          ? `sso.require.first.${step.kind === "link" ? "link" : "sign_in"}`
          : "sso.require.optionalText",
      )}
    </Row>
  );
}
