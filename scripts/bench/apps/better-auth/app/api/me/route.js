import { auth } from "../../../auth";

export async function GET({ headers }) {
  const session = await auth.api.getSession({ headers });
  return session ? Response.json({ user: session.user }) : new Response(null, { status: 401 });
}
