import { beginLink } from "@/lib/flows/begin";
import { providerRoute, rateLimited } from "@/lib/flows/route";

export const POST = providerRoute(rateLimited("begin", beginLink));
