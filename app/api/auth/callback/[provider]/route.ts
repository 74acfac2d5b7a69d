import { finishSignIn } from "@/lib/flows/callback";
import { providerRoute, rateLimited } from "@/lib/flows/route";

export const GET = providerRoute(rateLimited("finish", finishSignIn));
export const POST = GET;
