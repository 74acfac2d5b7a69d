import type { ReactNode } from "react";
import { getTranslator } from "@/lib/auth/pages";
import { PasskeyLoader } from "./passkey-loader";

export interface PasskeyProps {
  /** `purpose` is "sign_in", "confirm", "second_factor" or "link". All but the last take a `returnTo`. */
  fields: Record<string, string>;
  children?: ReactNode;
}

export async function PasskeyButton(props: PasskeyProps): Promise<ReactNode> {
  const t = await getTranslator();
  const { purpose } = props.fields;
  const signIn = purpose === "second_factor" ? "passkey.use" : "passkey.signIn";
  const label = t(purpose === "link" ? "passkey.add" : signIn);
  return (
    <PasskeyLoader
      {...props}
      words={{ label, exists: t("passkey.exists"), failed: t("passkey.failed") }}
    />
  );
}
