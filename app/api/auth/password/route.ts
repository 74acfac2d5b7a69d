export { passwordSignIn as POST } from "@/lib/auth/handlers";
