"use client";

import { type ReactNode, useActionState, useEffect, useRef, useState } from "react";

interface Props {
  /** Resolves to the secrets. They are shown in place of the form, once, and also with scripts off. */
  action(previous: string[] | undefined, form: FormData): Promise<string[]>;
  /** What stands above and below them. */
  intro: ReactNode;
  outro: ReactNode;
  words: Record<"copy" | "copied", string>;
  className?: string;
  children: ReactNode;
}

export function SecretForm({ action, intro, outro, words, className, children }: Props): ReactNode {
  const [secrets, submit] = useActionState(action, undefined);
  const [isCopied, setCopied] = useState(false);
  const result = useRef<HTMLDivElement>(null);
  // The button that had the focus is gone.
  useEffect(() => void (secrets && result.current?.focus()), [secrets]);

  if (!secrets?.length)
    return (
      <form action={submit} className={className}>
        {children}
      </form>
    );
  const text = secrets.join("\n");
  const copy = (): Promise<void> =>
    navigator.clipboard.writeText(text).then(
      () => setCopied(true),
      () => {},
    );
  return (
    <div ref={result} tabIndex={-1} className={`outline-none ${className}`}>
      {intro}
      <div className="grid grid-cols-1 gap-2.5">
        <samp
          dir="ltr"
          translate="no"
          className="select-all whitespace-pre-wrap rounded-lg border border-border bg-muted p-3 text-center font-mono text-sm/7 wrap-anywhere"
        >
          {text}
        </samp>
        <button type="button" onClick={copy} className="button noscript:hidden" aria-live="polite">
          <span key={String(isCopied)}>{isCopied ? words.copied : words.copy}</span>
        </button>
        {outro}
      </div>
    </div>
  );
}
