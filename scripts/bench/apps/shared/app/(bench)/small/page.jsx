import { pageUser } from "../../../page-user";

export default async function Small() {
  const { name, email } = await pageUser();
  return (
    <main>
      <h1>{name}</h1>
      <p>{email}</p>
    </main>
  );
}
