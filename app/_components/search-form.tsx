import type { ReactNode } from "react";
import { getSharedTranslator } from "@/lib/auth/pages";
import { href } from "./href";

/** The first strip of a card. It puts `search` in the query of `path`. */
export async function SearchForm({
  path,
  label,
  text,
}: {
  path: string;
  label: string;
  text?: string;
}): Promise<ReactNode> {
  const t = await getSharedTranslator();
  return (
    <search className="px-4 py-3 sm:px-5">
      <form action={href(path)} className="flex gap-2">
        <input
          type="search"
          name="search"
          defaultValue={text}
          aria-label={label}
          placeholder={label}
          className="input"
        />
        <button type="submit" className="button">
          {t("common.search")}
        </button>
      </form>
    </search>
  );
}
