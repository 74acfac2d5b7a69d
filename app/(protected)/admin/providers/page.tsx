import type { Metadata } from "next";
import type { ReactNode } from "react";
import { href, type QueryProps, queryOf } from "@/app/_components/href";
import { Empty } from "@/app/_components/section";
import { adminPage } from "@/lib/auth/pages";
import { AdminNotice } from "../_components/admin-notice";
import { ProviderPanel } from "./provider-panel";

export const metadata: Metadata = { title: "Providers" };

export default async function Providers({ searchParams }: QueryProps): Promise<ReactNode> {
  const { status, callbackUrls } = await adminPage();

  return (
    <>
      <AdminNotice {...(await queryOf(searchParams))} path="/admin/providers" />
      <h1 className="title">Providers</h1>
      <p className="mt-1 text-muted-foreground text-sm">
        Recent calls from this server to each provider.
      </p>
      <div id="providers" key={status.now} className="card my-6">
        {status.providers.length === 0 && <Empty>No provider is set up.</Empty>}
        <ProviderPanel initial={status} url={href("/api/providers")} callbackUrls={callbackUrls} />
      </div>
    </>
  );
}
