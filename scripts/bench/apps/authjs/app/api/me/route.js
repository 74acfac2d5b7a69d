import { auth } from "../../../auth";

export const GET = auth(({ auth: session }) =>
  session ? Response.json({ user: session.user }) : new Response(null, { status: 401 }),
);
