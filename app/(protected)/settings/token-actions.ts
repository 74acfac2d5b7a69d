"use server";

import { issueToken, settingsActions } from "@/lib/auth/pages";

export async function createToken(_previous: unknown, form: FormData): Promise<string[]> {
  return issueToken(form);
}

export async function revokeToken(form: FormData): Promise<void> {
  await settingsActions.revokeToken(form);
}
