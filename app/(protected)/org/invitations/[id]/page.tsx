import type { ReactNode } from "react";
import { Form } from "@/app/_components/form";
import { href, type QueryProps, queryOf } from "@/app/_components/href";
import { StepError } from "@/app/_components/step-card";
import { SubmitButton } from "@/app/_components/submit-button";
import { getTranslator, invitationPage, isExactCode, roleLabels, titled } from "@/lib/auth/pages";
import { Prompt } from "../../_components/prompt";
import { acceptInvitation, declineInvitation } from "../../actions";

export const generateMetadata = titled("org.invitation.title");

export default async function Invitation({
  params,
  searchParams,
}: QueryProps & { params: Promise<{ id: string }> }): Promise<ReactNode> {
  const asked = (await params).id;
  const page = await invitationPage(asked);
  const t = await getTranslator();
  if ("error" in page)
    return (
      <Prompt title={t("org.invitation.closed")} text={t.error(page.error)}>
        {page.error === "invitation_not_yours" && (
          <>
            <a href={href("/settings#identities")} className="button button-primary min-h-10">
              {t("org.invitation.link")}
            </a>
            <form
              method="post"
              action={href("/api/auth/logout", { returnTo: `/org/invitations/${asked}` })}
              data-leaves-page
              className="grid"
            >
              <SubmitButton className="button min-h-10">{t("org.invitation.switch")}</SubmitButton>
            </form>
          </>
        )}
        <a href={href("/org")} className="button button-quiet text-muted-foreground">
          {t("org.all")}
        </a>
      </Prompt>
    );

  const { id, organization, sender, email, roles } = page.invitation;
  const { error } = await queryOf(searchParams);
  const fields = { id, organization: organization.id };
  return (
    <Prompt
      name={organization.name}
      title={t("org.invitation.heading", { organization: organization.name })}
      text={t("org.invitation.text", { sender, email, role: roleLabels(roles, t) })}
    >
      {isExactCode(error) && <StepError>{t.error(error)}</StepError>}
      <Form action={acceptInvitation} fields={fields} className="grid">
        <SubmitButton className="button button-primary min-h-10">
          {t("org.invitation.accept")}
        </SubmitButton>
      </Form>
      <Form action={declineInvitation} fields={fields} className="grid">
        <SubmitButton className="button button-quiet text-muted-foreground">
          {t("org.invitation.decline")}
        </SubmitButton>
      </Form>
    </Prompt>
  );
}
