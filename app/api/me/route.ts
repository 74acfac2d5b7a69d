import { me } from "@/lib/flows/me";
import { route } from "@/lib/flows/route";

export const GET = route(me);
