"use server";

import { organizationActions } from "@/lib/auth/pages";

export async function createOrganization(form: FormData): Promise<void> {
  await organizationActions.create(form);
}

export async function acceptInvitation(form: FormData): Promise<void> {
  await organizationActions.accept(form);
}

export async function declineInvitation(form: FormData): Promise<void> {
  await organizationActions.decline(form);
}

export async function leaveOrganization(form: FormData): Promise<void> {
  await organizationActions.leave(form);
}
