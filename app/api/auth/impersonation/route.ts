export { impersonate as POST, impersonationState as GET } from "@/lib/auth/handlers";
