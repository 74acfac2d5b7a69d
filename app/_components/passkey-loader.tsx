"use client";

import { type ComponentType, type ReactNode, useEffect, useState } from "react";
import type { PasskeyProps } from "./passkey-button";

export interface PasskeyFormProps extends PasskeyProps {
  words: Record<"label" | "exists" | "failed", string>;
}

/** Shows nothing, and fetches no script, unless it is rendered in a browser that has WebAuthn. */
export function PasskeyLoader(props: PasskeyFormProps): ReactNode {
  const [loaded, setLoaded] = useState<{ PasskeyForm: ComponentType<PasskeyFormProps> }>();
  const [isPossible, setPossible] = useState(true);
  useEffect(() => {
    if (window.PublicKeyCredential)
      import("./passkey-form").then(setLoaded, () => setPossible(false));
    else setPossible(false);
  }, []);
  if (!isPossible) return null;
  // Its room is kept from the start: a page that shifts in the middle of a click loses the click.
  const height = props.children ? "min-h-9 pointer-coarse:min-h-10" : "min-h-10";
  return (
    <div className={`noscript:hidden ${height}`}>{loaded && <loaded.PasskeyForm {...props} />}</div>
  );
}
