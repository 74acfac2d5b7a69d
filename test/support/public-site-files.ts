// What test/deployment/public-site.slow.spec.ts adds to a copy of the project, besides the manual's recipes.

export const BASE_PATH = "/portal";
const PNG = Buffer.from(
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==",
  "base64",
);
const linkingToPhoto = `import Link from "next/link";
  export const dynamic = "force-dynamic";
  export default () => <Link href="/photo/1" prefetch={false}>Open</Link>;`;
const guardedPage = (body: string) => `import Link from "next/link";
  import { requireUser } from "@/lib/auth";
  export default async () => { await requireUser(); return ${body}; };`;
export const FILES = {
  "next.config.mjs": `import createPlugin from "next-intl/plugin";
    import { withFoyer } from "./lib/config/next.mjs";
    const rewrites = async () => ({
      beforeFiles: [{ source: "/stand-in/strict", destination: "/stand-in/forgetful" }],
    });
    export default withFoyer(createPlugin()({ rewrites, typescript: { ignoreBuildErrors: true } }));`,
  "i18n/request.ts": `import { getRequestConfig } from "next-intl/server";
    export default getRequestConfig(async ({ requestLocale }) => {
      const locale = (await requestLocale) ?? "en";
      return { locale, messages: { title: locale === "de" ? "Berichte" : "Reports" } };
    });`,
  "app/[locale]/(public)/page.tsx": "export default () => <h1>Home</h1>;",
  "app/[locale]/(public)/about/page.tsx": `import Image from "next/image";
    import { Card } from "@/components/card";
    export const generateStaticParams = () => [{ locale: "en" }, { locale: "de" }];
    export default async ({ params }) => (
      <Card><h1>About in {(await params).locale}</h1><Image src="${BASE_PATH}/photos/team.png" alt="Team" width={16} height={16} /></Card>
    );`,
  "app/[locale]/(protected)/reports/page.tsx": `import "server-only";
    import "./reports.css";
    import { notFound } from "next/navigation";
    import { getTranslations } from "next-intl/server";
    import { requireUser } from "@/lib/auth";
    import chart from "./opengraph-image.png";
    export default async function Reports({ params }) {
      if (!["en", "de"].includes((await params).locale)) notFound();
      const { name } = await requireUser();
      return <h1 title={chart.src}>{(await getTranslations())("title")}: {name}</h1>;
    }`,
  "app/[locale]/(protected)/reports/reports.css": "h1 { margin: 0 }",
  "app/[locale]/(protected)/reports/opengraph-image.png": PNG,
  "app/(public)/pricing/opengraph-image.png": PNG,
  "app/(public)/stand-in/opengraph-image.tsx": `import { ImageResponse } from "next/og";
    export default () => new ImageResponse(<p>Preview</p>, { width: 60, height: 30 });`,
  "app/(public)/photo/[id]/page.tsx": `export const dynamic = "force-dynamic";
    export default () => <h1>Whole photo</h1>;`,
  "app/(public)/gallery/page.tsx": linkingToPhoto,
  "app/(public)/gallery/(..)photo/[id]/page.tsx": `export const dynamic = "force-dynamic";
    export default () => <h1>Gallery photo</h1>;`,
  "app/(public)/feed/[...slug]/page.tsx": "export default () => <h1>Any feed</h1>;",
  "app/(protected)/feed/page.tsx": guardedPage(
    `<Link href="/photo/1" prefetch={false}>Open</Link>`,
  ),
  "app/(protected)/feed/(..)photo/[id]/page.tsx": guardedPage("<h1>Feed photo</h1>"),
  "app/(protected)/feed/(.)edit/page.tsx": guardedPage("<h1>Edit</h1>"),
  "app/api/upload/route.ts": `import { withUser } from "@/lib/auth";
    export const PUT = withUser(async (request) => Response.json((await request.blob()).size));`,
  "app/opengraph-image.png": PNG,
  "app/sitemap.ts": "export default () => [];",
  "app/manifest.ts": `export default () => ({ name: "Site" });`,
  "components/card.tsx": `export const Card = ({ children }) => <main className="p-[37px]">{children}</main>;`,
  "public/photos/team.png": PNG,
};
