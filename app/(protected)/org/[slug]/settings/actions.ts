"use server";

import { organizationActions } from "@/lib/auth/pages";

export async function rename(form: FormData): Promise<void> {
  await organizationActions.rename(form);
}

export async function invite(form: FormData): Promise<void> {
  await organizationActions.invite(form);
}

export async function withdrawInvitation(form: FormData): Promise<void> {
  await organizationActions.withdraw(form);
}

export async function changeRole(form: FormData): Promise<void> {
  await organizationActions.changeRole(form);
}

export async function removeMember(form: FormData): Promise<void> {
  await organizationActions.remove(form);
}

export async function handOver(form: FormData): Promise<void> {
  await organizationActions.handOver(form);
}

export async function setRequirements(form: FormData): Promise<void> {
  await organizationActions.setRequirements(form);
}

export async function deleteOrganization(form: FormData): Promise<void> {
  await organizationActions.delete(form);
}
