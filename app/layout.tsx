import type { Metadata } from "next";
import { connection } from "next/server";
import type { CSSProperties, ReactNode } from "react";
import { brand } from "./brand";
import "./globals.css";

export const metadata: Metadata = {
  title: { default: brand.name, template: `%s · ${brand.name}` },
  description: brand.tagline,
};

const accents = { "--accent-light": brand.accent.light, "--accent-dark": brand.accent.dark };

export default async function RootLayout({
  children,
}: {
  children: ReactNode;
}): Promise<ReactNode> {
  // Scripts need this request's CSP nonce, so no page can be rendered ahead of time.
  await connection();
  return (
    <html lang="en" style={accents as CSSProperties}>
      <body className="flex min-h-dvh flex-col">{children}</body>
    </html>
  );
}
