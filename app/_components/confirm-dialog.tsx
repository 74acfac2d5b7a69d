import { type ReactNode, useId } from "react";
import { formState, getSharedTranslator } from "@/lib/auth/pages";
import { DialogButton } from "./dialog-button";
import { BareForm, type FormProps } from "./form";
import { SubmitButton } from "./submit-button";
import { Toast } from "./toast";

interface Props {
  label: string;
  /** Tells a screen reader which of several like buttons this is. */
  subject?: string;
  /** The same as a whole phrase, which a translated page gives in place of `subject`. */
  fullLabel?: string;
  question: string;
  action: FormProps["action"];
  /** It destroys nothing, and so is not shown in red. */
  isCalm?: boolean;
  /** Sent to the action. */
  fields?: Record<string, string>;
  children: ReactNode;
}

/** Asks before a destructive action. The dialog is the browser's own, and needs no script. */
export async function Confirm({
  label,
  subject,
  fullLabel,
  question,
  action,
  isCalm,
  fields = {},
  children,
}: Props): Promise<ReactNode> {
  const dialog = useId();
  const [t, state] = [await getSharedTranslator(), await formState(action, fields)];
  return (
    <>
      <DialogButton
        dialog={dialog}
        command="show-modal"
        className={isCalm ? "button" : "button hover:text-destructive"}
        aria-label={fullLabel ?? (subject && `${label} ${subject}`)}
      >
        {label}
      </DialogButton>
      {state.isResumed && (
        <Toast
          tone="pending"
          role="alert"
          action={
            <DialogButton dialog={dialog} command="show-modal" className="button button-primary">
              {t("common.continue")}
            </DialogButton>
          }
        >
          {t("form.resumedDialog", { question })}
        </Toast>
      )}
      <dialog
        id={dialog}
        role="alertdialog"
        aria-label={question}
        className="card m-auto w-[min(26rem,100vw-2rem)] max-w-none p-6 text-start font-normal text-foreground shadow-xl backdrop:bg-black/50 backdrop:backdrop-blur-[2px]"
      >
        <BareForm action={action} fields={fields} state={state} className="group/confirm">
          <p className="font-semibold text-base wrap-anywhere">{question}</p>
          <p className="mt-2 text-muted-foreground text-sm wrap-anywhere">{children}</p>
          <div className="mt-6 flex flex-wrap justify-end gap-2">
            <DialogButton dialog={dialog} command="close">
              {t("common.cancel")}
            </DialogButton>
            {/* A Consequence that is a refusal leaves nothing to press. */}
            <SubmitButton
              className={`button ${isCalm ? "button-primary" : "button-danger"} group-has-data-refused/confirm:hidden`}
            >
              {label}
            </SubmitButton>
          </div>
        </BareForm>
      </dialog>
    </>
  );
}
