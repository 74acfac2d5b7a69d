import type { ReactNode } from "react";
import { getSharedTranslator, roleLabel } from "@/lib/auth/pages";
import { Checkbox } from "./fields";

interface Props {
  legend: string;
  /** For a row, which shows whom the boxes are for. */
  isLegendHidden?: boolean;
  roles: string[];
  held?: string[];
  className?: string;
}

/** A box for each of the app's roles, to go beside a form's field "rank". */
export async function RoleBoxes({
  legend,
  isLegendHidden,
  roles,
  held = [],
  className = "",
}: Props): Promise<ReactNode> {
  if (roles.length === 0) return null;
  const t = await getSharedTranslator();
  return (
    <fieldset className={`min-w-0 ${className}`}>
      <legend className={isLegendHidden ? "sr-only" : "mb-1.5 font-medium text-sm"}>
        {legend}
      </legend>
      <div className="flex flex-wrap gap-x-5 gap-y-1.5">
        {roles.map((role) => (
          <Checkbox
            key={role}
            name={`role:${role}`}
            label={roleLabel(role, t)}
            defaultChecked={held.includes(role)}
            data-saved={held.includes(role)}
          />
        ))}
      </div>
    </fieldset>
  );
}
