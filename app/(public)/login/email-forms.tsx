import type { ReactNode } from "react";
import { HiddenFields } from "@/app/_components/hidden-fields";
import { href } from "@/app/_components/href";
import { StateBadge } from "@/app/_components/state-badge";
import type { CodePage, OtherWays } from "@/lib/auth/pages";

const SEND = "/api/auth/email/send";

interface EmailFormProps {
  ways: OtherWays;
  fields: Record<string, string>;
  address?: string;
}

/** With the emailed code off, the field only finds the provider for a work address. */
export function EmailForm({ ways, fields, address }: EmailFormProps): ReactNode {
  const { email: state, addresses, hasPasskeys } = ways;
  return (
    <form method="post" action={href(state ? SEND : "/api/auth/login")} className="field">
      <HiddenFields {...fields} />
      <div className="flex items-center justify-between gap-2">
        <label htmlFor="email">{state ? "Email address" : "Work email"}</label>
        {state && state !== "operational" && state !== "not_contacted" && (
          <StateBadge state={state} />
        )}
      </div>
      <div className="grid grid-cols-1 gap-2.5 *:min-h-10">
        {addresses.length > 0 ? (
          <select id="email" name="email" className="input">
            {addresses.map((own) => (
              <option key={own} value={own}>
                {own}
              </option>
            ))}
          </select>
        ) : (
          <input
            id="email"
            name="email"
            type="email"
            defaultValue={address}
            autoComplete={hasPasskeys ? "email webauthn" : "email"}
            required
            placeholder="you@example.com"
            className="input"
          />
        )}
        <button type="submit" className="button button-primary">
          Continue
        </button>
      </div>
    </form>
  );
}

export function CodeForm({ again, backUrl }: CodePage & { backUrl: string }): ReactNode {
  return (
    <>
      <form
        method="post"
        action={href("/api/auth/email/code")}
        className="grid grid-cols-1 gap-2.5"
      >
        <HiddenFields {...again} />
        <input
          name="code"
          aria-label="Code"
          inputMode="numeric"
          autoComplete="one-time-code"
          // biome-ignore lint/a11y/noAutofocus: entering the code is all that this step is for.
          autoFocus
          required
          placeholder="Enter the code"
          className="input min-h-13 text-center font-medium text-2xl tabular-nums tracking-[0.25em] placeholder:font-normal placeholder:text-base placeholder:tracking-normal"
        />
        <button type="submit" className="button button-primary min-h-10">
          Continue
        </button>
      </form>
      <form method="post" action={href(SEND)} className="flex justify-between gap-4 text-sm">
        <HiddenFields {...again} />
        <button type="submit" className="link">
          Send a new email
        </button>
        <a href={backUrl} className="link">
          Go back
        </a>
      </form>
    </>
  );
}
