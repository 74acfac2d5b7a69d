import { route } from "@/lib/flows/route";
import { health } from "@/lib/flows/status";

export const GET = route(health);
