import NextAuth from "next-auth";

export const { auth, handlers } = NextAuth({
  // AUTH_BENCH_ISSUER, _ID and _SECRET supply the rest.
  providers: [{ id: "bench", name: "Bench", type: "oidc" }],
  callbacks: { authorized: ({ auth }) => Boolean(auth) },
});
