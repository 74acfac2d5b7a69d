import type { Metadata } from "next";
import type { ReactNode } from "react";
import { href, type QueryProps, queryOf } from "@/app/_components/href";
import { LegalLinks } from "@/app/_components/legal-links";
import { Logo } from "@/app/_components/logo";
import { PasskeyButton } from "@/app/_components/passkey-button";
import { brand } from "@/app/brand";
import { type CodePage, codePage, type LoginPage, loginPage } from "@/lib/auth/pages";
import { CodeForm, EmailForm } from "./email-forms";
import { Alert, ErrorAlert } from "./error-alert";
import { KeepFragment } from "./keep-fragment";
import { MoveToOrigin } from "./move-to-origin";
import { ProviderList } from "./provider-list";

export const metadata: Metadata = { title: "Sign in" };

export default async function Login({ searchParams }: QueryProps): Promise<ReactNode> {
  const query = await queryOf(searchParams);
  const awaited = await codePage(query);
  const page = await loginPage(query, awaited !== undefined);
  const { returnTo, error, isSignedIn, choices } = page;
  const failed = choices.find(({ id }) => id === query.provider);
  const [title, lead] = headingOf(page, awaited);

  return (
    <main
      className={`m-auto w-full px-4 py-10 text-center ${choices.length > 14 ? "max-w-2xl" : "max-w-108"}`}
    >
      <Logo />
      <div className="card mt-5 grid grid-cols-1 gap-5 rounded-2xl p-6 shadow-black/4 shadow-lg sm:p-8">
        <div className="mb-1">
          <h1 className="title text-xl">{title}</h1>
          <p className="mt-1.5 text-balance text-muted text-sm wrap-anywhere">{lead}</p>
        </div>
        {query.done === "deleted" && <Alert tone="good">Your account has been deleted.</Alert>}
        {error && (
          <ErrorAlert
            code={error}
            providerName={page.failedName}
            retryUrl={failed && href(page.startPath(failed.id))}
          />
        )}
        {awaited ? (
          <CodeForm
            {...awaited}
            backUrl={isSignedIn ? href("/settings") : href("/login", { returnTo })}
          />
        ) : (
          <Ways {...page} />
        )}
      </div>
      {isSignedIn && !awaited && (
        <p className="mt-5 text-sm">
          <a href={href(returnTo)} className="link">
            Go back without signing in again
          </a>
        </p>
      )}
      <LegalLinks />
      <KeepFragment returnTo={returnTo} />
      {(page.ways.email || page.ways.hasPasskeys) && <MoveToOrigin origin={page.origin} />}
    </main>
  );
}

function headingOf(
  { isConfirming, isRegistrationOpen }: LoginPage,
  awaited?: CodePage,
): [title: string, lead: string] {
  if (awaited) return ["Check your email", `We sent a code and a link to ${awaited.email}.`];
  if (isConfirming) return ["Confirm it is you", "Then we will take you back."];
  return [
    `Sign in to ${brand.name}`,
    isRegistrationOpen
      ? "New here? This creates your account too."
      : "For existing and invited users.",
  ];
}

function Ways({ choices, ways, next, isConfirming, startPath, emailForm }: LoginPage): ReactNode {
  const fields = { returnTo: next, purpose: isConfirming ? "confirm" : "sign_in" };
  const hasEmailField =
    ways.email || (!isConfirming && choices.some(({ hasDomains }) => hasDomains));
  if (choices.length === 0 && !hasEmailField && !ways.hasPasskeys) {
    return (
      <Alert tone="neutral">
        No way to sign in is set up yet. If this is your app, add one as <code>.env.example</code>{" "}
        shows.
      </Alert>
    );
  }
  return (
    <div className="grid grid-cols-1 gap-2.5">
      {choices.length > 0 && <ProviderList choices={choices} startPath={startPath} />}
      {choices.length > 0 && hasEmailField && (
        <p className="mt-2.5 flex items-center gap-3 text-muted text-xs before:h-px before:grow before:bg-line after:h-px after:grow after:bg-line">
          or
        </p>
      )}
      {hasEmailField && (
        <EmailForm
          ways={ways}
          fields={{ ...fields, asker: emailForm.asker }}
          address={emailForm.address}
        />
      )}
      {ways.hasPasskeys && <PasskeyButton fields={fields} />}
    </div>
  );
}
