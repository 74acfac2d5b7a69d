import type { ReactNode } from "react";
import { Alert } from "@/app/_components/alert";
import { Form } from "@/app/_components/form";
import { Empty, Footer } from "@/app/_components/section";
import { SubmitButton } from "@/app/_components/submit-button";
import { TimeAgo } from "@/app/_components/time-ago";
import { getTranslator, type SsoPage, type SsoSection, type Trial } from "@/lib/auth/pages";
import { Fold } from "./parts";

/** Their usual words are for someone who signs in, and cannot mend anything. */
const ADVISED = [
  "client_rejected",
  "sso_address_missing",
  "sso_address_outside",
  "sso_address_unverified",
] as const;

export async function Test({
  organization,
  domains,
  sso,
  now,
}: SsoPage & { sso: SsoSection }): Promise<ReactNode> {
  const t = await getTranslator();
  const { connection } = sso;
  if (!connection || !domains.some(({ isProven }) => isProven))
    return <Empty>{t("sso.test.notYet")}</Empty>;
  const { trial, isOn, host } = connection;
  const isNext = !isOn && (!trial || trial.problem);
  return (
    <>
      {trial ? <Result {...trial} host={host} now={now} /> : <Empty>{t("sso.test.none")}</Empty>}
      <Form action="/api/auth/sso/test" fields={{ organization: organization.id }}>
        <Footer>
          <SubmitButton className={isNext ? "button button-primary" : "button"}>
            {t("sso.test.run")}
          </SubmitButton>
        </Footer>
      </Form>
    </>
  );
}

async function Result({
  at,
  problem,
  person,
  received,
  lacksRefreshToken,
  host,
  now,
}: Trial & { host: string; now: number }): Promise<ReactNode> {
  const t = await getTranslator();
  const time = <TimeAgo at={at} now={now} />;
  const advised = ADVISED.find((code) => code === problem?.code);
  const none = t("sso.test.nothing");
  return (
    <div className="grid grid-cols-1 gap-4 p-4 sm:p-5">
      <Alert tone={problem ? "bad" : "good"}>
        <p className="font-medium">
          {t.rich(problem ? "sso.test.failed" : "sso.test.passed", { time })}
        </p>
        {problem && (
          <p className="mt-1">
            {advised ? t(`sso.test.advice.${advised}`) : t.error(problem.code, host)}
          </p>
        )}
        {problem && (
          <p lang="en" className="mt-1 font-mono text-xs wrap-anywhere">
            {problem.detail ? `${problem.code}: ${problem.detail}` : problem.code}
          </p>
        )}
      </Alert>
      {lacksRefreshToken && <Alert tone="bad">{t("sso.test.noRefreshToken")}</Alert>}
      {person && (
        <Facts
          facts={[
            [t("common.emailAddress"), person.email ?? none],
            [t("sso.test.name"), person.name ?? none],
            [t("sso.test.subject"), person.subject],
            [
              t("sso.test.groups"),
              person.groups ? person.groups.join(", ") || none : t("sso.test.groupsWithheld"),
            ],
          ]}
        />
      )}
      {received.length > 0 && (
        <Fold title={t("sso.test.received")} isOpen={Boolean(problem)}>
          <Facts facts={received} />
        </Fold>
      )}
    </div>
  );
}

function Facts({ facts }: { facts: Trial["received"] }): ReactNode {
  return (
    <dl className="grid grid-cols-1 gap-y-2 text-sm wrap-anywhere">
      {facts.map(([name, value]) => (
        <div key={name} className="grid grid-cols-1 gap-x-4 sm:grid-cols-[1fr_2fr]">
          <dt className="text-muted-foreground">{name}</dt>
          <dd dir="auto">{value}</dd>
        </div>
      ))}
    </dl>
  );
}
