import { headers } from "next/headers";
import { redirect } from "next/navigation";
import { auth } from "./auth";

export async function pageUser() {
  return (await auth.api.getSession({ headers: await headers() }))?.user ?? redirect("/login");
}
