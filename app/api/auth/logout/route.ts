export { logoutFromAny as POST } from "@/lib/auth/handlers";
