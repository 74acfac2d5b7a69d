import { route, signedIn } from "@/lib/flows/route";
import { downloadAccount } from "@/lib/flows/view-account";

export const GET = route(signedIn(downloadAccount));
