"use client";

import { type ReactNode, useActionState, useEffect, useRef } from "react";
import { CopyButton } from "./copy-button";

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
  return (
    <div ref={result} data-secret tabIndex={-1} className={`outline-none ${className}`}>
      {intro}
      <div className="grid grid-cols-1 gap-2.5">
        <samp
          dir="ltr"
          translate="no"
          className="select-all whitespace-pre-wrap rounded-lg border border-border bg-muted p-3 text-center font-mono text-sm/7 wrap-anywhere"
        >
          {text}
        </samp>
        <CopyButton text={text} words={words} />
        {outro}
      </div>
    </div>
  );
}
