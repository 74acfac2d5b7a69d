"use server";

import { adminActions } from "@/lib/auth/pages";

export async function revokeListedToken(form: FormData): Promise<void> {
  await adminActions.revokeListedToken(form);
}
