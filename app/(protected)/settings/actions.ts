"use server";

import { settingsActions } from "@/lib/auth/pages";

export async function saveProfile(form: FormData): Promise<void> {
  await settingsActions.saveProfile(form);
}

export async function unlink(form: FormData): Promise<void> {
  await settingsActions.unlink(form);
}

export async function endSession(form: FormData): Promise<void> {
  await settingsActions.endSession(form);
}

export async function endOtherSessions(form: FormData): Promise<void> {
  await settingsActions.endOtherSessions(form);
}

export async function deleteAccount(form: FormData): Promise<void> {
  await settingsActions.deleteAccount(form);
}
