import { unstable_cache } from "next/cache";
import { Form } from "@/app/_components/form";
import { getAccessToken, requireUser } from "@/lib/auth";
import { keepNote } from "./actions";

/** An app's own form, and a provider's token where the request's headers cannot be read. */
export default async function Note() {
  const { id } = await requireUser();
  const hasToken = async () => (await getAccessToken("demo", id)).ok;
  return (
    <Form action={keepNote}>
      <p>Has a token: {String(await unstable_cache(hasToken, [crypto.randomUUID()])())}</p>
      <button type="submit">Keep</button>
    </Form>
  );
}
