"use server";

import { organizationAdminActions } from "@/lib/auth/pages";

export async function trustProvider(form: FormData): Promise<void> {
  await organizationAdminActions.trustProvider(form);
}
