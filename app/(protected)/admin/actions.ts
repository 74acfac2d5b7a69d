"use server";

import { adminActions } from "@/lib/auth/pages";

export async function grantRole(form: FormData): Promise<void> {
  await adminActions.grantRole(form);
}

export async function revokeRole(form: FormData): Promise<void> {
  await adminActions.revokeRole(form);
}

export async function disableUser(form: FormData): Promise<void> {
  await adminActions.disableUser(form);
}

export async function enableUser(form: FormData): Promise<void> {
  await adminActions.enableUser(form);
}

export async function endSession(form: FormData): Promise<void> {
  await adminActions.endSession(form);
}

export async function signOutUser(form: FormData): Promise<void> {
  await adminActions.signOutUser(form);
}

export async function deleteUser(form: FormData): Promise<void> {
  await adminActions.deleteUser(form);
}

export async function attachIdentity(form: FormData): Promise<void> {
  await adminActions.attachIdentity(form);
}

export async function releaseAddress(form: FormData): Promise<void> {
  await adminActions.releaseAddress(form);
}

export async function invite(form: FormData): Promise<void> {
  await adminActions.invite(form);
}

export async function withdrawInvitation(form: FormData): Promise<void> {
  await adminActions.withdrawInvitation(form);
}

export async function checkProvider(form: FormData): Promise<void> {
  await adminActions.checkProvider(form);
}
