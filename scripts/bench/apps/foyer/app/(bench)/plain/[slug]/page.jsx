import { requireUser } from "../../../../lib/auth";

export default async function Plain({ params }) {
  const { slug } = await params;
  const user = await requireUser();
  return (
    <main>
      <h1>{slug}</h1>
      <p>{user.email}</p>
    </main>
  );
}
