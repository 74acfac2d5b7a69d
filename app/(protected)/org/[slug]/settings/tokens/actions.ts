"use server";

import { revokeMemberToken } from "@/lib/auth/pages";

export async function revokeToken(form: FormData): Promise<void> {
  await revokeMemberToken(form);
}
