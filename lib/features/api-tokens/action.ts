import { refresh } from "next/cache";
import { answerAction, field } from "../../http/form-action";
import { formAction } from "../../http/forms/action";
import { requireSession } from "../../http/next-session";
import { actorOf } from "../../http/user-action";
import { createToken } from "./manage";

/** The action of the form in settings. It resolves to the token, for the page to show once. */
export const issueToken = formAction(async (form: FormData): Promise<string[]> => {
  const session = await requireSession();
  return answerAction({ path: "/settings", section: "tokens" }, async () => {
    const token = await createToken(await actorOf(session, form), {
      name: field(form, "name"),
      days: field(form, "days") === "never" ? null : Number(field(form, "days")),
      scopes: form.getAll("scope").map(String),
      organizationId: field(form, "organization"),
      nonce: field(form, "nonce"),
    });
    refresh();
    return [token];
  });
}, "issueToken");
