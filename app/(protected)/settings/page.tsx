import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ActivityList } from "@/app/_components/activity-list";
import { href, type QueryProps, queryOf } from "@/app/_components/href";
import { Notice } from "@/app/_components/notice";
import { Section } from "@/app/_components/section";
import { WithSideNav } from "@/app/_components/side-nav";
import { type Outcome, settingsPage } from "@/lib/auth/pages";
import { Devices } from "./_components/devices";
import { Identities } from "./_components/identities";
import { Profile } from "./_components/profile";
import { ProviderStatusList } from "./_components/provider-status-list";
import { YourData } from "./_components/your-data";

export const metadata: Metadata = { title: "Settings" };

const OUTCOMES: Record<Outcome, string> = {
  profile_saved: "Your profile is saved.",
  passkey_renamed: "The passkey is renamed.",
  linked: "{provider} is linked. You can now sign in with it.",
  unlinked: "{provider} is unlinked, and no longer signs you in.",
  session_ended: "That device is signed out.",
  others_ended: "All other devices are signed out.",
};

const SHOWN = { sessions: 100, activity: 6 };

export default async function Settings({ searchParams }: QueryProps): Promise<ReactNode> {
  const { account, status, activityDays } = await settingsPage(SHOWN);
  const { done, error, provider } = await queryOf(searchParams);

  const view = { account, now: status.now, providers: status.providers };
  const sections = [
    {
      id: "profile",
      title: "Profile",
      about: "How you appear in this app.",
      body: <Profile {...view} />,
    },
    {
      id: "identities",
      title: "Sign-in methods",
      about: "Each of these signs you in to this account.",
      body: <Identities {...view} />,
    },
    {
      id: "devices",
      title: "Devices",
      about: "Where you are signed in.",
      body: <Devices {...view} />,
    },
    {
      id: "activity",
      title: "Recent activity",
      about: `We keep it for up to ${activityDays} days. Your download has all of it.`,
      body: <ActivityList {...view} activity={account.activity} />,
    },
    {
      id: "providers",
      title: "Service status",
      about: "Whether each way to sign in is working.",
      body: <ProviderStatusList initial={status} url={href("/api/providers")} />,
    },
    {
      id: "data",
      title: "Your data",
      about: "Take a copy, or remove it for good.",
      body: <YourData />,
    },
  ];

  return (
    <WithSideNav
      label="Sections"
      links={sections.map(({ id, title }) => (
        <a key={id} href={`#${id}`} className="tab">
          {title}
        </a>
      ))}
    >
      <Notice
        path="/settings"
        outcomes={OUTCOMES}
        done={done}
        error={error}
        providerName={status.providers.find(({ id }) => id === provider)?.name}
      />
      <h1 className="title -mb-3">Settings</h1>
      {/* A new key for each answer closes whichever question was open. */}
      <div key={status.now}>
        {sections.map(({ body, ...section }) => (
          <Section key={section.id} {...section}>
            {body}
          </Section>
        ))}
      </div>
    </WithSideNav>
  );
}
