import { providerRoute } from "@/lib/flows/route";
import { frontChannelLogout } from "@/lib/flows/sign-out";

export const GET = providerRoute(frontChannelLogout);
