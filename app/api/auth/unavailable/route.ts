import { refusal } from "@/lib/flows/responses";

/** Where `requireUser()` sends a handler's caller while the store is down: it cannot throw a 503. */
export const GET = (): Response => refusal("store_unavailable");
export { GET as DELETE, GET as PATCH, GET as POST, GET as PUT };
