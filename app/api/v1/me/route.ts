import { tokenPreflight, withToken } from "@/lib/auth";

// An example of a route that takes API tokens. Every token has the scope "profile".
export const GET = withToken(
  "profile",
  (_request, { user, token, client, organization, role, roles }) =>
    Response.json({ user, token, client, organization, role, roles }),
);

export const OPTIONS = tokenPreflight;
