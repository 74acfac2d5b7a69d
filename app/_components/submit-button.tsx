"use client";

import { type ComponentProps, type MouseEvent, type ReactNode, useState } from "react";
import { useFormStatus } from "react-dom";

/** Shows that its form is on its way, be that a server action or a plain post. */
export function SubmitButton({
  children,
  className = "button",
  ...props
}: ComponentProps<"button">): ReactNode {
  const [isLeaving, setLeaving] = useState(false);
  const isPending = useFormStatus().pending || isLeaving;

  function onClick(event: MouseEvent<HTMLButtonElement>): void {
    // Not `disabled`, which would drop the keyboard's focus.
    if (isPending) event.preventDefault();
    const { form } = event.currentTarget;
    if (!form?.hasAttribute("data-leaves-page") || !form.checkValidity()) return;
    setLeaving(true);
    // The Back button restores the page just as it was left.
    addEventListener("pageshow", () => setLeaving(false), { once: true });
  }

  return (
    <button {...props} type="submit" className={className} aria-busy={isPending} onClick={onClick}>
      {/* Always there: React cannot insert it before text that a translator has replaced. */}
      <span
        hidden={!isPending}
        className="size-3.5 shrink-0 rounded-full border-2 border-current border-t-transparent motion-safe:animate-spin"
      />
      {children}
    </button>
  );
}
