"use client";

import { type ReactNode, useState } from "react";

interface Props {
  text: string;
  words: Record<"copy" | "copied", string>;
}

/** Hidden with scripts off, so show the text beside it. */
export function CopyButton({ text, words }: Props): ReactNode {
  const [isCopied, setCopied] = useState(false);
  const copy = (): Promise<void> =>
    navigator.clipboard.writeText(text).then(
      () => setCopied(true),
      () => {},
    );
  return (
    <button
      type="button"
      onClick={copy}
      className="button shrink-0 noscript:hidden"
      aria-live="polite"
    >
      <span key={String(isCopied)}>{isCopied ? words.copied : words.copy}</span>
    </button>
  );
}
