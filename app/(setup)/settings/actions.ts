"use server";

import * as pages from "@/lib/auth/pages";

export async function issueRecoveryCodes(_previous: unknown, form: FormData): Promise<string[]> {
  return pages.issueRecoveryCodes(form);
}

export async function savePassword(form: FormData): Promise<void> {
  await pages.savePassword(form);
}
