import type { ReactNode } from "react";
import type { User } from "@/lib/auth";
import { initials } from "./initials";

/** In English, for pages of your own. */
export function displayName({ name, email }: Pick<User, "name" | "email">): string {
  return name ?? email ?? "Your account";
}

/** The picture is a background over the initials, so one that fails to load leaves them showing. */
export function Avatar({
  user,
  className,
}: {
  user: Pick<User, "name" | "email" | "picture">;
  className: string;
}): ReactNode {
  return (
    <span
      className={`relative grid shrink-0 place-items-center overflow-hidden rounded-full bg-primary/10 font-semibold text-primary ${className}`}
      aria-hidden="true"
    >
      <span translate="no">{initials(user.name ?? user.email ?? "")}</span>
      {user.picture && (
        <span
          className="absolute inset-0 bg-center bg-cover"
          style={{ backgroundImage: `url(${JSON.stringify(user.picture)})` }}
        />
      )}
    </span>
  );
}
