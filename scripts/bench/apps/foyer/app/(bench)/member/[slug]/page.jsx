import { requireMember } from "../../../../lib/auth";

export default async function Member({ params }) {
  const { slug } = await params;
  const { user, organization } = await requireMember(slug);
  return (
    <main>
      <h1>{organization.slug}</h1>
      <p>{user.email}</p>
    </main>
  );
}
