import { redirect } from "next/navigation";
import { auth } from "./auth";

export async function pageUser() {
  return (await auth())?.user ?? redirect("/login");
}
