import type { ReactNode } from "react";
import { CopyButton } from "@/app/_components/copy-button";
import { getTranslator } from "@/lib/auth/pages";

/** What has to be entered somewhere else, each with its label. */
export async function Values({
  values,
}: {
  values: [label: string, value: string][];
}): Promise<ReactNode> {
  const t = await getTranslator();
  const words = { copy: t("common.copy"), copied: t("common.copied") };
  return (
    <dl className="grid grid-cols-1 gap-3 text-sm">
      {values.map(([label, value]) => (
        <div key={label}>
          <dt className="mb-1.5 font-medium text-foreground">{label}</dt>
          <dd className="flex items-start gap-2">
            <code
              dir="ltr"
              translate="no"
              className="min-w-0 grow select-all rounded-lg border border-border bg-muted px-3 py-2 font-mono text-foreground text-xs/4.5 wrap-anywhere"
            >
              {value}
            </code>
            <CopyButton text={value} words={words} />
          </dd>
        </div>
      ))}
    </dl>
  );
}

interface FoldProps {
  title: string;
  isOpen?: boolean;
  children: ReactNode;
}

export function Fold({ title, isOpen, children }: FoldProps): ReactNode {
  return (
    <details open={isOpen} className="text-sm">
      <summary className="cursor-pointer py-1 font-medium">{title}</summary>
      <div className="mt-2 mb-3 grid grid-cols-1 gap-4">{children}</div>
    </details>
  );
}

/** Each line of `text` is a step. */
export function Guide({ vendor, text }: Record<"vendor" | "text", string>): ReactNode {
  return (
    <Fold title={vendor}>
      <ol className="grid list-decimal grid-cols-1 gap-1.5 ps-9 text-muted-foreground">
        {text.split("\n").map((line) => (
          <li key={line}>{line}</li>
        ))}
      </ol>
    </Fold>
  );
}

interface PanelProps {
  id?: string;
  title: string;
  children: ReactNode;
}

export function Panel({ id, title, children }: PanelProps): ReactNode {
  return (
    <div id={id} className="p-4 sm:p-5">
      <h3 className="mb-3 font-semibold text-sm">{title}</h3>
      {children}
    </div>
  );
}
