import { providerRoute } from "@/lib/flows/route";
import { backChannelLogout } from "@/lib/flows/sign-out";

export const POST = providerRoute(backChannelLogout);
