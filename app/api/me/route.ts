import { route, signedIn } from "@/lib/flows/route";
import { me } from "@/lib/flows/view-account";

export const GET = route(signedIn(me));
