import { auth } from "../../../../auth";

export async function GET({ headers }) {
  const bearer = headers.get("authorization")?.replace("Bearer ", "") ?? "";
  const { key } = bearer ? await auth.api.verifyApiKey({ body: { key: bearer } }) : {};
  if (!key) return new Response(null, { status: 401 });
  const user = await (await auth.$context).internalAdapter.findUserById(key.referenceId);
  return Response.json({ user, token: { id: key.id, name: key.name } });
}
