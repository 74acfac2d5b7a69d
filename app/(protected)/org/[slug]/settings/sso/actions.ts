"use server";

import { issueDirectoryToken, ssoActions } from "@/lib/auth/pages";

export async function claimDomain(form: FormData): Promise<void> {
  await ssoActions.claimDomain(form);
}

export async function proveDomain(form: FormData): Promise<void> {
  await ssoActions.proveDomain(form);
}

export async function removeDomain(form: FormData): Promise<void> {
  await ssoActions.removeDomain(form);
}

export async function saveConnection(form: FormData): Promise<void> {
  await ssoActions.saveConnection(form);
}

export async function turnOn(form: FormData): Promise<void> {
  await ssoActions.turnOn(form);
}

export async function turnOff(form: FormData): Promise<void> {
  await ssoActions.turnOff(form);
}

export async function requireSso(form: FormData): Promise<void> {
  await ssoActions.require(form);
}

export async function stopRequiring(form: FormData): Promise<void> {
  await ssoActions.stopRequiring(form);
}

export async function removeConnection(form: FormData): Promise<void> {
  await ssoActions.removeConnection(form);
}

export async function mapGroup(form: FormData): Promise<void> {
  await ssoActions.mapGroup(form);
}

export async function unmapGroup(form: FormData): Promise<void> {
  await ssoActions.unmapGroup(form);
}

export async function revokeDirectoryToken(form: FormData): Promise<void> {
  await ssoActions.revokeDirectoryToken(form);
}

export async function createDirectoryToken(_previous: unknown, form: FormData): Promise<string[]> {
  return issueDirectoryToken(form);
}
