import type { Metadata } from "next";
import type { CSSProperties, ReactNode } from "react";
import {
  getTranslator,
  impersonationNotice,
  RequestBoundary,
  renderPerRequestUnlessPublic,
  siteUrl,
} from "@/lib/auth/layout";
import { ImpersonationBanner } from "./_components/impersonation-banner";
import { brand } from "./brand";
import "./globals.css";

export const metadata: Metadata = {
  metadataBase: siteUrl(),
  title: { default: brand.name, template: `%s · ${brand.name}` },
  description: brand.tagline,
};

const accents = { "--accent-light": brand.accent.light, "--accent-dark": brand.accent.dark };

export default function RootLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <RequestBoundary>
      <Document>{children}</Document>
    </RequestBoundary>
  );
}

async function Document({ children }: { children: ReactNode }): Promise<ReactNode> {
  // Reading the request here, as getUser() does, would stop every public page from being static.
  await renderPerRequestUnlessPublic();
  const { locale, dir } = await getTranslator();
  const notice = await impersonationNotice();
  return (
    <html lang={locale} dir={dir} style={accents as CSSProperties}>
      <body className="flex min-h-dvh flex-col">
        {notice !== undefined && <ImpersonationBanner initial={notice} />}
        {children}
      </body>
    </html>
  );
}
