"use server";

import { adminActions } from "@/lib/auth/pages";

export async function signOutEveryone(form: FormData): Promise<void> {
  await adminActions.signOutEveryone(form);
}
