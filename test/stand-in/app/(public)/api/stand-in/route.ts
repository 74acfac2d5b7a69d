import { requireUser } from "@/lib/auth";

export async function GET(): Promise<Response> {
  return Response.json({ id: (await requireUser()).id });
}
