import type { ReactNode } from "react";
import { requireUser } from "@/lib/auth";

/** Put it in each form that changes something. The form then acts only for the user who sees it now. */
export async function ShownTo(): Promise<ReactNode> {
  return <input type="hidden" name="shownTo" value={(await requireUser()).id} />;
}
