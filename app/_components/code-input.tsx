import type { ComponentProps, ReactNode } from "react";

/** For a code from an email or an authenticator app. */
export function CodeInput(props: ComponentProps<"input">): ReactNode {
  return (
    <input
      name="code"
      dir="ltr"
      inputMode="numeric"
      autoComplete="one-time-code"
      required
      className="input min-h-13 text-center font-medium text-2xl tabular-nums tracking-[0.25em] placeholder:font-normal placeholder:text-base placeholder:tracking-normal"
      {...props}
    />
  );
}
