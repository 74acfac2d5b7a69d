import type { ReactNode } from "react";
import { getTranslator } from "@/lib/auth/pages";
import { PasskeyLoader } from "./passkey-loader";

export interface PasskeyProps {
  /** `purpose` is "sign_in", "confirm" or "link". The first two take a `returnTo`. */
  fields: Record<string, string>;
  children?: ReactNode;
}

export async function PasskeyButton(props: PasskeyProps): Promise<ReactNode> {
  const t = await getTranslator();
  const label = t(props.fields.purpose === "link" ? "passkey.add" : "passkey.signIn");
  return (
    <PasskeyLoader
      {...props}
      words={{ label, exists: t("passkey.exists"), failed: t("passkey.failed") }}
    />
  );
}
