"use client";

import { type ReactNode, useEffect, useState } from "react";
import type { StatusReport } from "@/lib/flows/status";
import { ProviderStatusRow } from "./provider-status-row";

const POLL_MS = 3000;

export function ProviderStatusList({
  initial,
  url,
}: {
  initial: StatusReport;
  url: string;
}): ReactNode {
  const [report, setReport] = useState(initial);

  useEffect(() => {
    const timer = setInterval(async () => {
      if (document.hidden) return;
      // A failed poll leaves the last report showing.
      const response = await fetch(url).catch(() => undefined);
      if (response?.ok) setReport(await response.json());
      if (response?.status === 401) clearInterval(timer);
    }, POLL_MS);
    return () => clearInterval(timer);
  }, [url]);

  return (
    <ul className="divide-y divide-line">
      {report.providers.map((provider) => (
        <ProviderStatusRow key={provider.id} provider={provider} now={report.now} />
      ))}
    </ul>
  );
}
