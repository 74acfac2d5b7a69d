import { route } from "@/lib/flows/route";
import { signOut } from "@/lib/flows/sign-out";

export const POST = route(signOut);
