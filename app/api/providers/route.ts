import { route, signedIn } from "@/lib/flows/route";
import { providerStatus } from "@/lib/flows/status";

// The settings page polls this, and a tab left open must not keep its session alive.
export const GET = route(signedIn(providerStatus, { countsAsUse: false }));
