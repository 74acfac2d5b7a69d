import type { ComponentType, ReactNode } from "react";
import { ActivityList } from "@/app/_components/activity-list";
import { href, type QueryProps, queryOf } from "@/app/_components/href";
import { Notice } from "@/app/_components/notice";
import { Section } from "@/app/_components/section";
import { WithSideNav } from "@/app/_components/side-nav";
import {
  type AppOutcome,
  type CredentialOutcome,
  getTranslator,
  type Outcome,
  settingsPage,
  type Translator,
  titled,
} from "@/lib/auth/pages";
import { ApiTokens } from "./_components/api-tokens";
import { ConnectedApps } from "./_components/connected-apps";
import { Devices } from "./_components/devices";
import { Identities } from "./_components/identities";
import type { Previews } from "./_components/previews";
import { Profile } from "./_components/profile";
import { ProviderStatusList } from "./_components/provider-status-list";
import { Security } from "./_components/security";
import { YourData } from "./_components/your-data";

export const generateMetadata = titled("settings.title");

const SHOWN = { sessions: 100, activity: 6 };

/** An app's own copy of it may take no props. */
const Data: ComponentType<Previews> = YourData;

export default async function Settings({ searchParams }: QueryProps): Promise<ReactNode> {
  const {
    account,
    consequences,
    status,
    activityDays,
    canChangeEmail,
    password,
    secondFactor,
    apiTokens,
    connectedApps,
  } = await settingsPage(SHOWN);
  const t = await getTranslator();
  const { done, error, provider } = await queryOf(searchParams);
  const providerName = status.providers.find(({ id }) => id === provider)?.name;

  const isViewing = account.user.impersonator !== undefined;
  const view = { account, consequences, now: status.now, providers: status.providers };
  const sections = [
    {
      id: "profile",
      title: t("profile.title"),
      about: t("profile.about"),
      body: <Profile {...view} canChangeEmail={canChangeEmail && !isViewing} />,
    },
    {
      id: "identities",
      title: t("methods.title"),
      about: t("methods.about"),
      body: <Identities {...view} />,
    },
    {
      id: "security",
      title: t("security.title"),
      about: t("security.about"),
      body: (password || secondFactor) && (
        <Security {...view} password={password} secondFactor={secondFactor} />
      ),
    },
    {
      id: "apps",
      title: t("apps.title"),
      about: t("apps.about"),
      body: connectedApps && <ConnectedApps apps={connectedApps} now={status.now} />,
    },
    {
      id: "tokens",
      title: t("tokens.title"),
      about: t("tokens.about"),
      body: apiTokens && <ApiTokens {...apiTokens} now={status.now} />,
    },
    {
      id: "devices",
      title: t("devices.title"),
      about: t("devices.about"),
      body: <Devices {...view} />,
    },
    {
      id: "activity",
      title: t("activity.title"),
      about: t("activity.about", { days: activityDays }),
      body: <ActivityList {...view} activity={account.activity} />,
    },
    {
      id: "providers",
      title: t("status.title"),
      about: t("status.about"),
      body: (
        <ProviderStatusList initial={status} url={href("/api/providers", { locale: t.locale })} />
      ),
    },
    {
      id: "data",
      title: t("data.title"),
      about: t("data.about"),
      body: <Data {...view} />,
    },
  ].filter(({ body }) => body);

  return (
    <WithSideNav
      label={t("settings.sections")}
      links={sections.map(({ id, title }) => (
        <a key={id} href={`#${id}`} className="tab">
          {title}
        </a>
      ))}
    >
      <Notice
        path="/settings"
        outcomes={outcomesIn(t, providerName)}
        done={done}
        error={error}
        providerName={providerName}
      />
      <h1 className="title -mb-3">{t("settings.title")}</h1>
      {isViewing && (
        <p className="mt-5 text-muted-foreground text-sm">{t("impersonation.settings")}</p>
      )}
      {sections.map(({ body, ...section }) => (
        <Section key={section.id} {...section}>
          {isViewing && section.id !== "profile" ? <ReadOnly>{body}</ReadOnly> : body}
        </Section>
      ))}
    </WithSideNav>
  );
}

/** For looks alone. The server refuses these changes by itself. */
function ReadOnly({ children }: { children: ReactNode }): ReactNode {
  return (
    <fieldset
      disabled
      className="min-w-0 divide-y divide-border [&_:is(.button,.link,.input)]:pointer-events-none [&_:is(.button,.link,.input)]:opacity-50"
    >
      {children}
    </fieldset>
  );
}

function outcomesIn(
  t: Translator,
  provider = t("settings.unknownProvider"),
): Record<Outcome | CredentialOutcome | AppOutcome | "email_changed", string> {
  return {
    profile_saved: t("settings.done.profile_saved"),
    email_changed: t("settings.done.email_changed"),
    passkey_renamed: t("settings.done.passkey_renamed"),
    linked: t("settings.done.linked", { provider }),
    unlinked: t("settings.done.unlinked", { provider }),
    session_ended: t("settings.done.session_ended"),
    password_set: t("settings.done.password_set"),
    password_removed: t("settings.done.password_removed"),
    authenticator_removed: t("settings.done.authenticator_removed"),
    api_token_revoked: t("settings.done.api_token_revoked"),
    app_disconnected: t("settings.done.app_disconnected"),
    others_ended: t("settings.done.others_ended"),
  };
}
