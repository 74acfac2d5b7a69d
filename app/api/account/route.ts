import { requireSession, withUser } from "@/lib/auth";
import { currentApp } from "@/lib/flows/current-app";
import { viewAccount } from "@/lib/flows/view-account";

const EVERYTHING = { sessions: 1_000_000, activity: 1_000_000 };

export const GET = withUser(async () => {
  const account = await viewAccount(currentApp(), await requireSession(), EVERYTHING);
  return new Response(JSON.stringify(account, null, 2), {
    headers: {
      "content-type": "application/json",
      "content-disposition": 'attachment; filename="my-data.json"',
    },
  });
});
