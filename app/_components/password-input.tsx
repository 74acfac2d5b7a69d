"use client";

import { type ComponentProps, type ReactNode, useState } from "react";

/** A new password is typed only once, so its owner can look at it. */
export function PasswordInput({
  words,
  ...props
}: ComponentProps<"input"> & { words: Record<"show" | "hide", string> }): ReactNode {
  const [isShown, setShown] = useState(false);
  return (
    <div className="flex gap-2">
      <input
        {...props}
        type={isShown ? "text" : "password"}
        autoCapitalize="none"
        spellCheck={false}
        className="input min-h-10"
      />
      <button
        type="button"
        onClick={() => setShown(!isShown)}
        className="button shrink-0 noscript:hidden"
      >
        <span key={String(isShown)}>{isShown ? words.hide : words.show}</span>
      </button>
    </div>
  );
}
