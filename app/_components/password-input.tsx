"use client";

import { type ComponentProps, type ReactNode, useEffect, useRef, useState } from "react";

/** A new password is typed only once, so its owner can look at it. */
export function PasswordInput({
  words,
  ...props
}: ComponentProps<"input"> & { words: Record<"show" | "hide", string> }): ReactNode {
  const [isShown, setShown] = useState(false);
  const input = useRef<HTMLInputElement>(null);
  // A browser keeps what a text field sends among its suggestions, and does not offer to save it.
  useEffect(() => {
    const [form, hide] = [input.current?.form, (): void => setShown(false)];
    form?.addEventListener("submit", hide);
    return () => form?.removeEventListener("submit", hide);
  }, []);
  return (
    <div className="flex gap-2">
      <input
        {...props}
        ref={input}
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
