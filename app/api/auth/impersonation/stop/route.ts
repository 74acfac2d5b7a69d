export { stopImpersonating as POST } from "@/lib/auth/handlers";
