import type { ReactNode } from "react";
import { href } from "@/app/_components/href";
import { getTranslator, type LogPage } from "@/lib/auth/pages";

/** It puts its fields in the query of `path`. */
export async function Filter({
  path,
  filter,
  kinds,
}: LogPage & { path: string }): Promise<ReactNode> {
  const t = await getTranslator();
  const isListed = kinds.some(({ kind }) => kind === filter.kind);
  return (
    <search aria-label={t("org.log.filter.title")} className="p-4 sm:p-5">
      <form action={href(path)} className="grid grid-cols-1 gap-3 sm:grid-cols-2">
        <div className="field">
          <label htmlFor="kind">{t("org.log.filter.kind")}</label>
          <select id="kind" name="kind" defaultValue={filter.kind} className="input">
            <option value="">{t("org.log.filter.all")}</option>
            {kinds.map(({ kind, label }) => (
              <option key={kind} value={kind}>
                {label}
              </option>
            ))}
            {filter.kind && !isListed && <option>{filter.kind}</option>}
          </select>
        </div>
        <label className="field">
          {t("org.log.filter.search")}
          <input
            type="search"
            name="search"
            maxLength={200}
            defaultValue={filter.search}
            className="input"
          />
        </label>
        {(["from", "to"] as const).map((name) => (
          <label key={name} className="field">
            {t(`org.log.filter.${name}`)}
            <input
              type="date"
              name={name}
              max="9999-12-31"
              defaultValue={filter[name]}
              className="input"
            />
          </label>
        ))}
        <div className="col-span-full flex flex-wrap gap-2">
          <button type="submit" className="button button-primary">
            {t("org.log.filter.apply")}
          </button>
          {Object.values(filter).some(Boolean) && (
            <a href={href(path)} className="button">
              {t("org.log.filter.clear")}
            </a>
          )}
        </div>
      </form>
    </search>
  );
}
