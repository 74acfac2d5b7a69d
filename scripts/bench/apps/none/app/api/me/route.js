import { pageUser } from "../../../page-user";

export const dynamic = "force-dynamic";

export async function GET() {
  return Response.json({ user: await pageUser() });
}
