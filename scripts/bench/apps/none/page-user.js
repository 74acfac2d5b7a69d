export async function pageUser() {
  return { id: "0", name: "Example 0", email: "user-0@example.com" };
}
