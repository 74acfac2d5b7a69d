import { setImmediate } from "node:timers/promises";
import { pageUser } from "../../../page-user";

export const dynamic = "force-dynamic";

let turn;

export async function GET() {
  // The batching that Foyer's handlers have, in lib/http/next-turn.ts.
  turn ??= setImmediate().then(() => {
    turn = undefined;
  });
  await turn;
  return Response.json({ user: await pageUser() });
}
