"use server";

import { settingsActions } from "@/lib/auth/pages";

export async function removePassword(form: FormData): Promise<void> {
  await settingsActions.removePassword(form);
}

export async function removeAuthenticator(form: FormData): Promise<void> {
  await settingsActions.removeAuthenticator(form);
}
