import type { ReactNode } from "react";
import { type ConsentPage, getTranslator, type Question } from "@/lib/auth/pages";

type Step = Extract<ConsentPage, { client: unknown }>["step"];

/** A name that the client has chosen is set off, so that it cannot pass for our own words. */
export async function ClientHeading({
  step,
  client,
  children,
}: {
  step: Step;
  client: Question["client"];
  children: ReactNode;
}): Promise<ReactNode> {
  const t = await getTranslator();
  const setOff = "rounded-md bg-foreground/8 box-decoration-clone px-1.5";
  const name = <bdi className={client.kind === "declared" ? undefined : setOff}>{client.name}</bdi>;
  return (
    <div className="text-balance wrap-anywhere">
      <h1 className="title text-xl">
        {t.rich(step === "question" ? "consent.heading" : `consent.${step}.title`, { name })}
      </h1>
      <p className="mt-1.5 text-muted-foreground text-sm">{children}</p>
    </div>
  );
}
