import type { ReactNode } from "react";
import type { Session } from "@/lib/auth";
import { getTranslator } from "@/lib/auth/pages";
import { Avatar } from "./avatar";
import { href } from "./href";
import { SubmitButton } from "./submit-button";

const ITEM = "tab flex w-full cursor-pointer items-center gap-2 text-foreground";

/** The popover is the browser's own, and needs no script. Its links load a page, which closes it. */
export async function AccountMenu({
  session: { user, provider },
}: {
  session: Session;
}): Promise<ReactNode> {
  const t = await getTranslator();
  const name = user.name ?? user.email ?? t("menu.unnamed");
  return (
    <>
      <button
        type="button"
        aria-label={t("menu.open", { name })}
        popoverTarget="account-menu"
        className="button button-quiet -me-1.5 gap-1.5 px-1.5"
      >
        <Avatar user={user} className="size-7 text-[0.6875rem]" />
        <span className="ms-0.5 max-w-44 truncate max-md:hidden">{name}</span>
        <span className="mx-1 -mt-1 size-1.5 rotate-45 border-muted-foreground border-r-[1.5px] border-b-[1.5px]" />
      </button>
      <div
        id="account-menu"
        popover="auto"
        className="card absolute inset-auto top-13 end-[max(1rem,50%-30.75rem)] w-64 divide-y divide-border text-foreground shadow-lg"
      >
        <div className="px-4 py-3 text-sm">
          <p className="truncate font-medium">{name}</p>
          {user.name && <p className="truncate text-muted-foreground">{user.email}</p>}
        </div>
        <div className="p-1">
          <a href={href("/settings")} className={ITEM}>
            {t("menu.settings")}
          </a>
          <form method="post" action={href(`/api/auth/logout/${provider}`)} data-leaves-page>
            <SubmitButton className={ITEM}>{t("menu.signOut")}</SubmitButton>
          </form>
        </div>
      </div>
    </>
  );
}
