import { beginSignIn } from "@/lib/flows/begin";
import { providerRoute, rateLimited } from "@/lib/flows/route";

export const GET = providerRoute(rateLimited("begin", beginSignIn));
