import type { ReactNode } from "react";
import { HiddenFields } from "@/app/_components/hidden-fields";
import { href, type QueryProps, queryOf } from "@/app/_components/href";
import { ProviderMark } from "@/app/_components/provider-mark";
import { Tile } from "@/app/_components/section";
import { ShownTo } from "@/app/_components/shown-to";
import { SubmitButton } from "@/app/_components/submit-button";
import { getTranslator, linkOffer, titled } from "@/lib/auth/pages";

export const generateMetadata = titled("offer.title");

export default async function LinkOffer({ searchParams }: QueryProps): Promise<ReactNode> {
  const { provider, user, returnTo } = await linkOffer(await queryOf(searchParams));
  const t = await getTranslator();
  const isEmail = provider.kind === "email";
  const named = { provider: provider.name };

  return (
    <form
      method="post"
      action={href(isEmail ? "/api/auth/email/send" : `/api/auth/link/${provider.id}`)}
      data-leaves-page
      className="card mx-auto grid max-w-sm grid-cols-1 justify-items-center gap-2 p-6 text-center sm:mt-8 sm:p-8"
    >
      <HiddenFields purpose="link" returnTo={returnTo} locale={t.locale} />
      <Tile>
        <ProviderMark {...provider} />
      </Tile>
      <h1 className="title mt-2 text-xl">
        {isEmail ? t("offer.email.heading") : t("offer.provider.heading", named)}
      </h1>
      <p className="mb-4 text-muted-foreground text-sm">
        {isEmail ? t("offer.email.text") : t("offer.provider.text", named)}
      </p>
      {isEmail && (
        <input
          name="email"
          type="email"
          aria-label={t("common.emailAddress")}
          defaultValue={user.email ?? ""}
          required
          className="input"
        />
      )}
      <SubmitButton className="button button-primary min-h-10 w-full">
        {isEmail ? t("common.sendCode") : t("methods.link", named)}
      </SubmitButton>
      <a href={href(returnTo)} className="button button-quiet w-full text-muted-foreground">
        {t("offer.decline")}
      </a>
      <ShownTo />
    </form>
  );
}
