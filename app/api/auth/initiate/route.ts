import { beginByIssuer } from "@/lib/flows/begin";
import { route } from "@/lib/flows/route";

export const GET = route(beginByIssuer);
export const POST = GET;
