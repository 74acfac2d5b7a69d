import type { ReactNode } from "react";
import { HiddenFields } from "@/app/_components/hidden-fields";
import { href } from "@/app/_components/href";
import { accountName } from "@/app/_components/names";
import { PasskeyButton } from "@/app/_components/passkey-button";
import { ShownTo } from "@/app/_components/shown-to";
import { SubmitButton } from "@/app/_components/submit-button";
import { getTranslator, type Identity, MAX_NAME_LENGTH } from "@/lib/auth/pages";
import { renamePasskey } from "../passkey-actions";

export async function LinkEmail(): Promise<ReactNode> {
  const t = await getTranslator();
  return (
    <form method="post" action={href("/api/auth/email/send")} className="flex gap-2">
      <HiddenFields purpose="link" locale={t.locale} />
      <input
        name="email"
        type="email"
        autoComplete="email"
        required
        aria-label={t("methods.emailToLink")}
        placeholder={t("common.emailAddress")}
        className="input"
      />
      <button type="submit" className="button shrink-0">
        {t("common.sendCode")}
      </button>
      <ShownTo />
    </form>
  );
}

export async function AddPasskey({ userId = "" }: { userId?: string }): Promise<ReactNode> {
  const t = await getTranslator();
  return (
    <PasskeyButton fields={{ purpose: "link", shownTo: userId }}>
      <input
        name="name"
        maxLength={MAX_NAME_LENGTH}
        autoComplete="off"
        aria-label={t("methods.newPasskeyName")}
        placeholder={t("methods.passkeyName")}
        className="input"
      />
    </PasskeyButton>
  );
}

export async function RenamePasskey({ identity }: { identity: Identity }): Promise<ReactNode> {
  const t = await getTranslator();
  const name = accountName(identity);
  return (
    <details className="text-xs">
      <summary className="link inline-block py-1">{t("methods.rename.button")}</summary>
      <form action={renamePasskey} className="mt-1.5 flex gap-2">
        <HiddenFields id={identity.id} />
        <input
          name="name"
          aria-label={t("methods.rename.field", { name })}
          defaultValue={name}
          maxLength={MAX_NAME_LENGTH}
          className="input"
        />
        <SubmitButton aria-label={t("methods.rename.label", { name })}>
          {t("common.save")}
        </SubmitButton>
        <ShownTo />
      </form>
    </details>
  );
}
