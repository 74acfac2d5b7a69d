"use server";

import { adminActions } from "@/lib/auth/pages";

export async function releaseAddressOf(form: FormData): Promise<void> {
  await adminActions.releaseAddressOf(form);
}

export async function resetSecondFactor(form: FormData): Promise<void> {
  await adminActions.resetSecondFactor(form);
}

export async function revokeApiToken(form: FormData): Promise<void> {
  await adminActions.revokeApiToken(form);
}
