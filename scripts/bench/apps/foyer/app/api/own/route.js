import { withUser } from "../../../lib/auth";

export const GET = withUser((_request, user) => Response.json({ user }));
