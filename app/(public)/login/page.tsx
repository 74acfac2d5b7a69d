import type { ReactNode } from "react";
import { Alert } from "@/app/_components/alert";
import { href, type QueryProps, queryOf } from "@/app/_components/href";
import { LegalLinks } from "@/app/_components/legal-links";
import { Logo } from "@/app/_components/logo";
import { PasskeyButton } from "@/app/_components/passkey-button";
import { brand } from "@/app/brand";
import {
  type CodePage,
  codePage,
  getTranslator,
  type LoginPage,
  loginPage,
  type Translator,
  titled,
} from "@/lib/auth/pages";
import { CodeForm, EmailForm } from "./email-forms";
import { ErrorAlert } from "./error-alert";
import { KeepFragment } from "./keep-fragment";
import { MoveToOrigin } from "./move-to-origin";
import { ProviderList } from "./provider-list";

export const generateMetadata = titled("login.title");

export default async function Login({ searchParams }: QueryProps): Promise<ReactNode> {
  const t = await getTranslator();
  const query = await queryOf(searchParams);
  const awaited = await codePage(query);
  const page = await loginPage(query, awaited !== undefined);
  const { returnTo, exactError: error, isSignedIn, signOutPath, choices } = page;
  const failed = choices.find(({ id }) => id === query.provider);
  const [title, lead] = headingOf(t, page, awaited);

  return (
    <main
      className={`m-auto w-full px-4 py-10 text-center ${choices.length > 14 ? "max-w-2xl" : "max-w-108"}`}
    >
      <Logo />
      <div className="card mt-5 grid grid-cols-1 gap-5 rounded-2xl p-6 shadow-black/4 shadow-lg sm:p-8">
        <div className="mb-1">
          <h1 className="title text-xl">{title}</h1>
          <p className="mt-1.5 text-balance text-muted-foreground text-sm wrap-anywhere">{lead}</p>
        </div>
        {query.done === "deleted" && <Alert tone="good">{t("login.deleted")}</Alert>}
        {query.done === "everyone_signed_out" && (
          <Alert tone="good">{t("login.everyoneSignedOut")}</Alert>
        )}
        {query.done === "signed_out" && <Alert tone="good">{t("login.signedOut")}</Alert>}
        {query.done === "resent" && awaited && <Alert tone="good">{t("code.resent")}</Alert>}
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
            backUrl={
              isSignedIn ? href(awaited.formPath ?? "/settings") : href("/login", { returnTo })
            }
          />
        ) : (
          <Methods {...page} />
        )}
      </div>
      {signOutPath && (
        <form method="post" action={href(signOutPath)} className="mt-5 text-sm">
          <button type="submit" className="link">
            {t("menu.signOut")}
          </button>
        </form>
      )}
      {isSignedIn && !signOutPath && !awaited && (
        <p className="mt-5 text-sm">
          <a href={href(returnTo)} className="link">
            {t("login.goBack")}
          </a>
        </p>
      )}
      <LegalLinks />
      <KeepFragment returnTo={returnTo} />
      {(page.otherMethods.email || page.otherMethods.hasPasskeys) && (
        <MoveToOrigin origin={page.origin} />
      )}
    </main>
  );
}

function headingOf(
  t: Translator,
  { isConfirming, isForInvitation, isRegistrationOpen }: LoginPage,
  awaited?: CodePage,
): [title: string, lead: string] {
  if (awaited) {
    const { email, state, isRationed } = awaited;
    if (isRationed) return [t("code.heading"), t("code.rationedLead", { email })];
    if (state === "unsent") return [t("code.unsentHeading"), t("code.unsentLead", { email })];
    return [t("code.heading"), t(state ? "code.linkOnlyLead" : "code.lead", { email })];
  }
  if (isConfirming) return [t("login.confirmHeading"), t("login.confirmLead")];
  const heading = t("login.heading", { app: brand.name });
  if (isForInvitation) return [heading, t("login.invitationLead")];
  return [heading, isRegistrationOpen ? t("login.leadOpen") : t("login.leadClosed")];
}

async function Methods({
  choices,
  otherMethods,
  next,
  isConfirming,
  startPath,
  emailForm,
}: LoginPage): Promise<ReactNode> {
  const t = await getTranslator();
  const fields = { returnTo: next, purpose: isConfirming ? "confirm" : "sign_in" };
  const hasEmailField =
    otherMethods.email ||
    (!isConfirming && (otherMethods.hasUnlisted || choices.some(({ hasDomains }) => hasDomains)));
  if (choices.length === 0 && !hasEmailField && !otherMethods.hasPasskeys) {
    return (
      <Alert tone="neutral">{t.rich("login.noMethod", { file: <code>.env.example</code> })}</Alert>
    );
  }
  return (
    <div className="grid grid-cols-1 gap-2.5">
      {choices.length > 0 && <ProviderList choices={choices} startPath={startPath} />}
      {choices.length > 0 && hasEmailField && (
        <p className="mt-2.5 flex items-center gap-3 text-muted-foreground text-xs before:h-px before:grow before:bg-border after:h-px after:grow after:bg-border">
          {t("login.or")}
        </p>
      )}
      {hasEmailField && (
        <EmailForm
          ways={otherMethods}
          fields={{ ...fields, asker: emailForm.asker }}
          address={emailForm.address}
        />
      )}
      {otherMethods.hasPasskeys && <PasskeyButton fields={fields} />}
    </div>
  );
}
