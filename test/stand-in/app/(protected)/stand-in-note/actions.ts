"use server";

import { redirect } from "next/navigation";
import { requireUser } from "@/lib/auth";
import { formAction } from "@/lib/auth/pages";

export const keepNote = formAction(async (_form: FormData) => {
  redirect(`/dashboard?keptFor=${(await requireUser()).id}`);
});
