import type { ReactNode } from "react";
import { TONES } from "@/app/_components/badge";
import { Select } from "@/app/_components/fields";
import { Form } from "@/app/_components/form";
import { href } from "@/app/_components/href";
import { Icon } from "@/app/_components/icon";
import { StepCard, StepError } from "@/app/_components/step-card";
import { SubmitButton } from "@/app/_components/submit-button";
import { organizationNames } from "@/app/_components/tell-apart";
import { getTranslator, type Question } from "@/lib/auth/pages";
import { ClientHeading } from "./client-heading";

const ACTION = "/api/auth/oauth/consent";

/** A client can call itself anything, so the page shows its hosts, and never its logo. */
export async function ConsentQuestion(page: Question): Promise<ReactNode> {
  const t = await getTranslator();
  const { client, site, scopes, backend, fields, error } = page;
  const abilities = [
    t("consent.profile"),
    ...scopes.map((words) => t.label(words)),
    ...(backend ? [t("consent.backend", { host: backend })] : []),
  ];
  return (
    <StepCard after={<Account {...page} />}>
      <ClientHeading step="question" client={client}>
        {t.rich(`consent.from.${client.kind}`, { site, host: <Host>{client.host}</Host> })}
      </ClientHeading>
      {error && <StepError>{t.error(error)}</StepError>}
      <div className="text-start text-sm">
        <h2 className="font-medium">{t("consent.scopes")}</h2>
        <ul className="mt-2 grid grid-cols-1 gap-1.5">
          {abilities.map((words) => (
            <li key={words} className="flex gap-2 wrap-anywhere">
              <Icon name="check" className="mt-0.5 size-4 text-muted-foreground" />
              {words}
            </li>
          ))}
        </ul>
      </div>
      <div className="grid grid-cols-1 gap-2.5">
        <Form
          action={ACTION}
          fields={{ ...fields, answer: "allow" }}
          className="grid grid-cols-1 gap-5"
        >
          <OrganizationChoice {...page} />
          <Destination {...page} />
          <SubmitButton className="button button-primary min-h-10">
            {t("consent.allow")}
          </SubmitButton>
        </Form>
        <Form action={ACTION} fields={{ ...fields, answer: "deny" }} className="grid">
          <SubmitButton className="button min-h-10">{t("consent.deny")}</SubmitButton>
        </Form>
      </div>
    </StepCard>
  );
}

function Host({ children }: { children: ReactNode }): ReactNode {
  return (
    <bdi dir="ltr" translate="no" className="font-semibold text-foreground">
      {children}
    </bdi>
  );
}

async function OrganizationChoice({ organizations, organization }: Question): Promise<ReactNode> {
  if (organizations.length === 0) return null;
  const [t, nameOf] = [await getTranslator(), organizationNames(organizations)];
  return (
    <div className="field">
      <label htmlFor="organization">{t("consent.organization")}</label>
      <Select id="organization" name="organization" defaultValue={organization} required>
        {!organization && <option value="">{t("consent.organization.choose")}</option>}
        {organizations.map((one) => (
          <option key={one.id} value={one.id}>
            {nameOf(one)}
          </option>
        ))}
        <option value="none">{t("consent.organization.none")}</option>
      </Select>
      <p className="font-normal text-muted-foreground text-xs">{t("consent.organization.hint")}</p>
    </div>
  );
}

/** Who would get the access: a site, a program on this device, or whoever has asked for the user code. */
async function Destination({ destination, userCode }: Question): Promise<ReactNode> {
  const t = await getTranslator();
  const isSite = destination && !destination.isOnDevice;
  const host = <Host>{destination?.host}</Host>;
  return (
    <>
      {userCode && (
        <p className="text-balance text-sm">
          {t("consent.code")}
          <strong
            dir="ltr"
            translate="no"
            className="mt-1 block font-mono text-2xl tracking-widest"
          >
            {userCode}
          </strong>
        </p>
      )}
      <div
        className={`flex gap-2.5 rounded-lg p-3 text-start text-sm ${isSite ? TONES.neutral : TONES.warn}`}
      >
        <Icon name={isSite ? "info" : "alert"} />
        <p className="min-w-0 grow text-foreground wrap-anywhere">
          {destination
            ? t.rich(isSite ? "consent.to.site" : "consent.to.device", { host })
            : t("consent.code.warning")}
        </p>
      </div>
    </>
  );
}

async function Account({ account, here }: Question): Promise<ReactNode> {
  const t = await getTranslator();
  return (
    <form
      method="post"
      action={href("/api/auth/logout", { returnTo: here })}
      className="text-muted-foreground wrap-anywhere"
    >
      {t.rich("consent.account", { account: <bdi>{account}</bdi> })}{" "}
      <button type="submit" className="link">
        {t("consent.switch")}
      </button>
    </form>
  );
}
