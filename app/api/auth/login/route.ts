import { beginByEmail } from "@/lib/flows/begin";
import { route } from "@/lib/flows/route";

export const POST = route(beginByEmail);
