import type { ReactNode } from "react";
import { Input } from "@/app/_components/fields";
import { Form } from "@/app/_components/form";
import { href, type QueryProps, queryOf } from "@/app/_components/href";
import { ProviderMark } from "@/app/_components/provider-mark";
import { Tile } from "@/app/_components/section";
import { StepError } from "@/app/_components/step-card";
import { SubmitButton } from "@/app/_components/submit-button";
import { getTranslator, isExactCode, linkOffer, titled } from "@/lib/auth/pages";

export const generateMetadata = titled("offer.title");

export default async function LinkOffer({ searchParams }: QueryProps): Promise<ReactNode> {
  const query = await queryOf(searchParams);
  const { provider, user, returnTo } = await linkOffer(query);
  const t = await getTranslator();
  const isEmail = provider.kind === "email";
  const named = { provider: provider.name };

  return (
    <Form
      action={isEmail ? "/api/auth/email/send" : `/api/auth/link/${provider.id}`}
      className="card mx-auto grid max-w-sm grid-cols-1 justify-items-center gap-2 p-6 text-center sm:mt-8 sm:p-8"
      fields={{ purpose: "link", returnTo, locale: t.locale }}
    >
      <Tile>
        <ProviderMark {...provider} />
      </Tile>
      <h1 className="title mt-2 text-xl">
        {isEmail ? t("offer.email.heading") : t("offer.provider.heading", named)}
      </h1>
      <p className="mb-4 text-muted-foreground text-sm">
        {isEmail ? t("offer.email.text") : t("offer.provider.text", named)}
      </p>
      {isExactCode(query.error) && <StepError>{t.error(query.error, provider.name)}</StepError>}
      {isEmail && (
        <Input
          name="email"
          type="email"
          aria-label={t("common.emailAddress")}
          defaultValue={user.email ?? ""}
          required
        />
      )}
      <SubmitButton className="button button-primary min-h-10 w-full">
        {isEmail ? t("common.sendCode") : t("methods.link", named)}
      </SubmitButton>
      <a href={href(returnTo)} className="button button-quiet w-full text-muted-foreground">
        {t("offer.decline")}
      </a>
    </Form>
  );
}
