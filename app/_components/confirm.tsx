import { type ReactNode, useId } from "react";
import { getSharedTranslator } from "@/lib/auth/pages";
import { HiddenFields } from "./hidden-fields";
import { SubmitButton } from "./submit-button";

interface Props {
  label: string;
  /** Tells a screen reader which of several like buttons this is. */
  subject?: string;
  /** The same as a whole phrase, which a translated page gives in place of `subject`. */
  fullLabel?: string;
  question: string;
  action(form: FormData): Promise<void>;
  /** Sent to the action. */
  fields?: Record<string, string>;
  children: ReactNode;
}

/** Asks before a destructive action. The popover is the browser's own, and needs no script. */
export function Confirm({
  label,
  subject,
  fullLabel,
  question,
  action,
  fields = {},
  children,
}: Props): ReactNode {
  const popover = useId();
  return (
    <>
      <button
        type="button"
        popoverTarget={popover}
        className="button hover:text-destructive"
        aria-label={fullLabel ?? (subject && `${label} ${subject}`)}
      >
        {label}
      </button>
      <div
        id={popover}
        popover="auto"
        role="alertdialog"
        aria-label={question}
        className="card m-auto w-[min(26rem,100vw-2rem)] p-6 text-start font-normal text-foreground shadow-xl backdrop:bg-black/50 backdrop:backdrop-blur-[2px]"
      >
        <form action={action} className="group/confirm">
          <HiddenFields {...fields} />
          <p className="font-semibold text-base wrap-anywhere">{question}</p>
          <p className="mt-2 text-muted-foreground text-sm wrap-anywhere">{children}</p>
          <div className="mt-6 flex flex-wrap justify-end gap-2">
            <button
              type="button"
              popoverTarget={popover}
              popoverTargetAction="hide"
              className="button"
            >
              <Cancel />
            </button>
            {/* A Consequence that is a refusal leaves nothing to press. */}
            <SubmitButton className="button button-danger group-has-data-refused/confirm:hidden">
              {label}
            </SubmitButton>
          </div>
        </form>
      </div>
    </>
  );
}

async function Cancel(): Promise<string> {
  return (await getSharedTranslator())("common.cancel");
}
