"use server";

import { organizationAdminActions } from "@/lib/auth/pages";

export async function createOrganization(form: FormData): Promise<void> {
  await organizationAdminActions.create(form);
}

export async function addMember(form: FormData): Promise<void> {
  await organizationAdminActions.addMember(form);
}

export async function removeMember(form: FormData): Promise<void> {
  await organizationAdminActions.removeMember(form);
}

export async function tieProvider(form: FormData): Promise<void> {
  await organizationAdminActions.tieProvider(form);
}

export async function liftRequirements(form: FormData): Promise<void> {
  await organizationAdminActions.liftRequirements(form);
}

export async function deleteOrganization(form: FormData): Promise<void> {
  await organizationAdminActions.delete(form);
}
