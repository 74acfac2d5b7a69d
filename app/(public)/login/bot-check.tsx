import type { ReactNode } from "react";
import { Alert } from "@/app/_components/alert";
import { scriptNonce } from "@/lib/auth/layout";
import { getTranslator, type OtherMethods } from "@/lib/auth/pages";
import { BotCheckLoader } from "./bot-check-loader";

export type Widget = NonNullable<OtherMethods["botCheck"]>;

/** Puts off a form that is sent before the page's scripts have arrived, until turnstile.ts holds it. */
const PUT_OFF = `{
  const [form, until] = [document.currentScript.closest("form"), Date.now() + 10000];
  let retry;
  form.addEventListener("submit", (event) => {
    clearTimeout(retry);
    if (form.dataset.gated || Date.now() > until) return;
    event.preventDefault();
    retry = setTimeout(() => form.requestSubmit(event.submitter), 100);
  });
}`;

interface Props {
  widget?: Widget;
  /** Shows the widget only if the visitor has to do something, as for a form that few will send. */
  isDiscreet?: boolean;
}

/** Cloudflare's check, for inside a form. It is nothing at all while the check is off. */
export async function BotCheck({ widget, isDiscreet = false }: Props): Promise<ReactNode> {
  if (!widget) return null;
  const t = await getTranslator();
  const nonce = encodeURI((await scriptNonce()) ?? "");
  return (
    <div className={`@container w-full ${isDiscreet ? "[&_[role=alert]]:mt-4" : ""}`}>
      <div
        suppressHydrationWarning
        // As HTML, since React warns of a <script> that a <Link> brings.
        dangerouslySetInnerHTML={{ __html: `<script nonce="${nonce}">${PUT_OFF}</script>` }}
      />
      <noscript>
        <Alert tone="neutral">{t("botCheck.needsScripts")}</Alert>
      </noscript>
      <BotCheckLoader
        widget={widget}
        isDiscreet={isDiscreet}
        language={t.locale}
        label={t("botCheck.label")}
        notLoaded={<Alert tone="bad">{t("botCheck.notLoaded")}</Alert>}
      />
    </div>
  );
}
