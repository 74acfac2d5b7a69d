"use client";

// The fields of a <Form>. They take the props of their elements. Use a plain <input> for a password
// or a code, which must not be kept. One that shows a stored value has `autoComplete` off, or after Back
// the browser would put old values into new rows by position, and they would count as changes.
import { type ComponentProps, type ReactNode, use, useState } from "react";
import { SHOWN_PREFIX } from "@/lib/auth/form-client";
import { Typed } from "./live-form";

type Props<Tag extends "input" | "select"> = Omit<ComponentProps<Tag>, "defaultValue"> & {
  name: string;
  /** What is stored now. */
  defaultValue?: string;
};

export function Input({ defaultValue = "", ...props }: Props<"input">): ReactNode {
  return (
    <Tracked key={defaultValue} name={props.name} shown={defaultValue}>
      {([value = ""]) => (
        <input
          className="input"
          autoComplete={defaultValue ? "off" : undefined}
          {...props}
          defaultValue={value}
        />
      )}
    </Tracked>
  );
}

export function Select({ defaultValue = "", ...props }: Props<"select">): ReactNode {
  return (
    <Tracked key={defaultValue} name={props.name} shown={defaultValue}>
      {([value = ""]) => (
        <select className="input" autoComplete="off" {...props} defaultValue={value} />
      )}
    </Tracked>
  );
}

/** Its children are a line that explains it. */
export function Checkbox({
  label,
  children,
  defaultChecked,
  ...props
}: ComponentProps<"input"> & { label: string }): ReactNode {
  const value = String(props.value ?? "on");
  const shown = defaultChecked ? value : "";
  return (
    <Tracked key={shown} name={props.name ?? ""} shown={shown}>
      {(values) => (
        <label className="flex cursor-pointer items-start gap-3 text-sm">
          <input
            autoComplete="off"
            {...props}
            type="checkbox"
            defaultChecked={values.includes(value)}
            className="mt-0.5 size-4 shrink-0 accent-primary"
          />
          <span className="min-w-0 wrap-anywhere">
            <span className="font-medium">{label}</span>
            <span className="mt-0.5 block text-[0.8125rem] text-muted-foreground">{children}</span>
          </span>
        </label>
      )}
    </Tracked>
  );
}

interface TrackedProps {
  name: string;
  shown: string;
  children(values: string[]): ReactNode;
}

/** Key it by `shown`, so that the field and its twin change together. */
function Tracked({ name, shown, children }: TrackedProps): ReactNode {
  const typed = use(Typed);
  // Only its start: from then on the field itself holds what is typed.
  const [values] = useState(typed?.[name] ?? [shown]);
  return (
    <>
      {children(values)}
      {typed && <input type="hidden" name={SHOWN_PREFIX + name} value={shown} />}
    </>
  );
}
