// A product made from the manual's recipes, under pnpm: a shadcn/ui theme and component,
// next-themes, Drizzle, typedRoutes and cacheComponents.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { read, snippetsOf } from "./manual";
import { themedLayout } from "./next-themes";
import { ORM_PACKAGES } from "./orm-packages";
import { cloneWith } from "./package-managers";
import { SHADCN_THEME } from "./shadcn-theme";

const VERSIONS = {
  ...ORM_PACKAGES,
  "class-variance-authority": "0.7.1",
  clsx: "2.1.1",
  "lucide-react": "1.95.0",
  "tailwind-merge": "3.7.3",
  "tw-animate-css": "1.5.0",
};

/** In place of `shadcn add button`, which needs its website. It uses the same packages and tokens. */
const BUTTON = `import { cva, type VariantProps } from "class-variance-authority";
  import type { ComponentProps } from "react";
  import { cn } from "@/lib/utils";
  const looks = cva("h-9 rounded-md px-4 text-sm animate-in fade-in", {
    variants: { variant: { default: "bg-primary text-primary-foreground", outline: "border bg-background hover:bg-accent hover:text-accent-foreground dark:border-input" } },
    defaultVariants: { variant: "default" },
  });
  export function Button({ className, variant, ...rest }: ComponentProps<"button"> & VariantProps<typeof looks>) {
    return <button data-slot="button" className={cn(looks({ variant }), className)} {...rest} />;
  }`;

/** The first match of a pattern's group in a page of the manual. */
const fromManual = (page: string, pattern: RegExp) => pattern.exec(read(`docs/${page}.md`))[1];

function files() {
  const recipes = [...snippetsOf("docs/orms.md"), ...snippetsOf("docs/styling.md")];
  // Of two recipes for one file, the first is SQLite's.
  const wanted = recipes.filter(({ file }) => !file.includes("prisma")).toReversed();
  const imports = fromManual("styling", /below the other imports \*\/\n(.*?)```/s);
  return {
    ...Object.fromEntries(wanted.map(({ file, code }) => [file, code])),
    "next.config.mjs": `import { withFoyer } from "./lib/config/next.mjs";
      export default withFoyer({ cacheComponents: true, partialPrefetching: true, typedRoutes: true });`,
    "app/layout.tsx": themedLayout(),
    "app/globals.css": read("app/globals.css").replace("@source", `${imports}$&`) + SHADCN_THEME,
    "components/ui/button.tsx": BUTTON,
    "app/(public)/theme/page.tsx": fromManual("styling", /```tsx\n("use client".*?)```/s),
    "app/(public)/(nonce)/forum/[id]/page.tsx": "export default () => <h1>Forum</h1>;",
    "app/(public)/hello/page.tsx": `import { getUser } from "@/lib/auth";
      export default async () => <h1>Hello, {(await getUser())?.name ?? "stranger"}</h1>;`,
    "app/(public)/links/page.tsx": `import Link from "next/link";
      export default () => <Link href="/hello" prefetch>Greet</Link>;`,
  };
}

/** The manual's `npm install` lines, in pnpm's words and with fixed versions. */
function addCommands() {
  const blocks = ["orms", "styling"].map((page) => fromManual(page, /```sh\n(.*?)```/s));
  return [...blocks.join("").matchAll(/^npm install ([^#\n]+)/gm)].map(([, words]) => {
    const pinned = words
      .split(" ")
      .map((word) => (VERSIONS[word] ? `${word}@${VERSIONS[word]}` : word));
    return `pnpm add ${pinned.join(" ")}`;
  });
}

/** Built and type-checked with no settings. */
export async function buildOwnersStack() {
  const project = cloneWith("pnpm");
  try {
    await project.run("pnpm import");
    for (const command of addCommands()) await project.run(command);
    for (const [file, content] of Object.entries<string>(files())) {
      mkdirSync(dirname(join(project.path, file)), { recursive: true });
      writeFileSync(join(project.path, file), content);
    }
    await project.run("pnpm run build", { BUILD_STANDALONE: "1" });
    return project;
  } catch (error) {
    project.remove();
    throw error;
  }
}
