"use server";

import { organizationAdminActions } from "@/lib/auth/pages";

export async function vouchForDomain(form: FormData): Promise<void> {
  await organizationAdminActions.vouchForDomain(form);
}

export async function removeDomain(form: FormData): Promise<void> {
  await organizationAdminActions.removeDomain(form);
}

export async function removeConnection(form: FormData): Promise<void> {
  await organizationAdminActions.removeConnection(form);
}
