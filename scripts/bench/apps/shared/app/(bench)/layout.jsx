import { connection } from "next/server";

export default async function Layout({ children }) {
  // Every contender renders every page afresh.
  await connection();
  return (
    <html lang="en">
      <body>{children}</body>
    </html>
  );
}
